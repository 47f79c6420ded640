import type { Command, Flags } from './command';
import { COMMANDS } from './commands';

export const COMMON_FLAGS: Flags = {
  json: { help: 'print the result, or the error, as one line of JSON' },
  help: { help: 'show this text' },
};

function table(heading: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return [heading, ...rows.map(([name, help]) => `  ${name.padEnd(width)}  ${help}`)].join('\n');
}

function flagTable(flags: Flags): string {
  const rows = Object.entries(flags).map(
    ([name, { value = '', help }]) => [`--${name} ${value}`.trimEnd(), help] as const,
  );
  return table('Options:', rows);
}

export function usage(name: string, { operands }: Command): string {
  return [name, ...operands].join(' ');
}

export function generalHelp(): string {
  const commands = Object.entries(COMMANDS).map(
    ([name, command]) => [usage(name, command), command.summary] as const,
  );
  return [
    'Usage: nonzero COMMAND [options]',
    table('Commands:', commands),
    flagTable({ ...COMMON_FLAGS, version: { help: 'show the version' } }),
    'Files are Matrix Market, .npz, Harwell-Boeing, svmlight or triplet tables, gzipped or not.\n' +
      '- reads standard input. "nonzero COMMAND --help" lists the options of a command.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  return [
    `Usage: nonzero ${usage(name, command)} [options]`,
    command.summary,
    flagTable({ ...command.flags, ...COMMON_FLAGS }),
  ].join('\n\n');
}
