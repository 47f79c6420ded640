#!/usr/bin/env node
// The `nonzero` command. It exits with 1 if a command fails, and with 2 if it is misused.
import { parseArgs } from 'node:util';
import type { SparseError } from '../core/errors';
import { buildInfo } from '../core/process';
import { printableText } from '../show/caption';
import { UsageError, type Call, type Command, type Report } from './command';
import { COMMANDS } from './commands';
import { commandHelp, COMMON_FLAGS, generalHelp, usage } from './help';
import { ProgressBar } from './progress';

const STANDARD_OUTPUT = /^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/;

const bar = new ProgressBar(process.stderr);
const interrupt = new AbortController();

function parse(name: string, command: Command, args: string[]): Omit<Call, 'watch'> {
  const known = Object.entries({ ...command.flags, ...COMMON_FLAGS }).map(
    ([flag, { value }]) => [flag, { type: value === undefined ? 'boolean' : 'string' }] as const,
  );
  let parsed;
  try {
    parsed = parseArgs({ args, options: Object.fromEntries(known), allowPositionals: true });
  } catch (error) {
    const [cause] = (error as Error).message.split(/\.\s/);
    throw new UsageError(`${cause}. See "nonzero ${name} --help"`);
  }
  if (parsed.positionals.length !== command.operands.length) {
    throw new UsageError(
      `Expected "nonzero ${usage(name, command)}". See "nonzero ${name} --help"`,
    );
  }
  const flags = Object.entries(parsed.values).map(
    ([flag, value]) => [flag, typeof value === 'string' ? value : ''] as const,
  );
  return { operands: parsed.positionals, flags: Object.fromEntries(flags) };
}

/** From the first file on, an interrupt stops the work in order, so that no temporary file stays. */
const watch: Call['watch'] = (activity) => {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    if (process.listenerCount(signal) > 0) continue;
    process.once(signal, () => interrupt.abort(new Error('Interrupted')));
  }
  return { signal: interrupt.signal, onProgress: (progress) => bar.draw(activity, progress) };
};

async function run(args: string[]): Promise<Report> {
  const [name = 'help', ...rest] = args;
  const help = (text: string): Report => ({ text, json: { help: text } });
  if (['help', '--help', '-h'].includes(name)) return help(generalHelp());
  if (name === '--version') return { text: buildInfo().version, json: buildInfo() };
  if (!Object.hasOwn(COMMANDS, name)) {
    const names = Object.keys(COMMANDS).join(', ');
    throw new UsageError(`Expected one of the commands ${names}, received '${name}'`);
  }
  const command = COMMANDS[name];
  if (rest.includes('--help') || rest.includes('-h')) return help(commandHelp(name, command));
  return command.run({ ...parse(name, command, rest), watch });
}

async function main(args: string[]): Promise<void> {
  const asJson = args.includes('--json');
  try {
    const report = await run(args.filter((arg) => arg !== '--json')).finally(() => bar.clear());
    // The report must not become a part of the file.
    const print = STANDARD_OUTPUT.test(report.written ?? '') ? console.error : console.log;
    print(asJson ? JSON.stringify(report.json) : report.text);
  } catch (error) {
    const { code, message, line } = error as SparseError;
    const json = { error: { code, message, line } };
    console.error(asJson ? JSON.stringify(json) : `nonzero: ${printableText(message)}`);
    process.exitCode = interrupt.signal.aborted ? 130 : error instanceof UsageError ? 2 : 1;
  }
}

void main(process.argv.slice(2));
