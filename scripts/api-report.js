// npm run api [-- --update]    compares the public declarations with api/nonzero.api.md,
// and requires a comment on every export
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const ts = require('typescript');
const { root, runScript } = require('./run.js');

const scratch = path.join(root, 'build', 'api');

/** One module that has the other entry points as namespaces, so that what they share is listed once. */
function writeEntry() {
  const { exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const lines = Object.entries(exports)
    .filter(([, target]) => target.types !== undefined)
    .map(([entry, { types }]) => {
      const namespace = entry === '.' ? '' : `as ${path.posix.basename(entry)} `;
      return `export * ${namespace}from '${path.posix.join('../..', types.replace('.d.ts', ''))}';\n`;
    });
  fs.mkdirSync(scratch, { recursive: true });
  fs.writeFileSync(path.join(scratch, 'entry.d.ts'), lines.join(''));
  return path.join(scratch, 'entry.d.ts');
}

/** @param {string} entry */
function requireComments(entry) {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.Node16, types: [] });
  const checker = program.getTypeChecker();
  /** @type {(module: ts.Symbol) => string[]} */
  const undocumentedIn = (module) =>
    checker.getExportsOfModule(module).flatMap((name) => {
      const symbol = name.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(name) : name;
      if (symbol.flags & ts.SymbolFlags.ValueModule) return undocumentedIn(symbol);
      return symbol.getDocumentationComment(checker).length > 0 ? [] : [name.name];
    });
  const source = /** @type {ts.SourceFile} */ (program.getSourceFile(entry));
  const missing = undocumentedIn(/** @type {ts.Symbol} */ (checker.getSymbolAtLocation(source)));
  if (missing.length > 0) throw new Error(`These exports have no TSDoc: ${missing.join(', ')}`);
}

runScript(() => {
  const entry = writeEntry();
  requireComments(entry);
  const silent = { default: { logLevel: /** @type {never} */ ('none') } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: path.join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: {
            module: 'node16',
            target: 'es2023',
            types: ['node'],
            skipLibCheck: true,
          },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'nonzero',
        reportFolder: path.join(root, 'api'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  if (Extractor.invoke(config, { localBuild: process.argv.includes('--update') }).succeeded) return;
  throw new Error(
    'The public API differs from its report. Released names and signatures must keep working: if this ' +
      'change only adds to them, run "npm run api -- --update".',
  );
});
