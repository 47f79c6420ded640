// Runs the code blocks of the README and of docs/, and follows their links.
'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { mmwrite } = require('nonzero/io');
const { laplacianNd } = require('nonzero/linalg');
const manifest = require('nonzero/package.json');
const { scratchFiles } = require('./support/files');
const { root } = require('./support/process');

const read = (name) => fs.readFileSync(path.join(root, name), 'utf8');
const pages = [
  'README.md',
  ...fs.readdirSync(path.join(root, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const blocks = pages.flatMap((page) =>
  Array.from(
    read(page).matchAll(/^( *)```(\w*)(?: from=(\S+))?\n([^]*?)^\1```/gm),
    ([, , language, from, code], k) => [`${page}, block ${k + 1}`, { language, from, code }],
  ),
);

const file = scratchFiles();

beforeAll(() => {
  fs.mkdirSync(file('node_modules'));
  fs.symlinkSync(root, file('node_modules/nonzero'), 'junction');
  mmwrite(file('matrix.mtx.gz'), laplacianNd([5, 5]));
  file('ratings.csv', 'user,item,rating\nann,tea,5\nbob,jam,3\n');
});

const runNode = (...args) => execFileSync(process.execPath, args, { cwd: file(), stdio: 'pipe' });

/** `expression; // value` becomes an assertion, if the comment starts as a printed value does. */
function withAssertions(code) {
  const source = ts.createSourceFile('block.ts', code, ts.ScriptTarget.Latest);
  const statements = source.statements.map((statement) => {
    const shown = /^ \/\/ ((?:\w+Array )?\[.*|-?\d.*|'.*|true|false)/.exec(
      code.slice(statement.end),
    );
    if (!shown || !ts.isExpressionStatement(statement)) return statement.getText(source);
    return `shows(${statement.expression.getText(source)}, ${JSON.stringify(shown[1])});`;
  });
  return `
    import { equal } from 'node:assert/strict';
    import { inspect } from 'node:util';
    const tight = (text) => text.replace(/\\s|\\(\\d+\\)/g, '');
    const shows = (value, text) => equal(tight(inspect(value)), tight(text));
    ${statements.join('\n')}`;
}

const RUNNERS = {
  js: (code) => runNode(file('block.mjs', withAssertions(code))),
  sh(code) {
    for (const command of code.replace(/#.*/g, '').trim().split(/\n|&&/)) {
      const [program, verb, ...args] = command.trim().split(/\s+/);
      if (program === 'npx') {
        runNode(path.join(root, manifest.bin[verb]), ...args);
      } else {
        // These would start this test again, or take minutes. .ci/run runs them.
        expect(program).toBe('npm');
        expect(['install', ...Object.keys(manifest.scripts)]).toContain(
          verb === 'run' ? args[0] : verb,
        );
      }
    }
  },
};

test.each(blocks.filter(([, { language }]) => language !== 'text'))(
  '%s',
  (_, { language, from, code }) => {
    const tight = (text) => text.replace(/\s/g, '');
    // An excerpt runs wherever its file does.
    if (from) expect(tight(read(from))).toContain(tight(code));
    else RUNNERS[language](code);
  },
);

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (text) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = Array.from(
    read(page)
      .replace(/```[^]*?```|`.*?`/g, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
  ).filter(([, name, anchor]) => {
    const target = name === '' ? page : path.join(path.dirname(page), name);
    return (
      !fs.existsSync(path.join(root, target)) ||
      (anchor !== '' && !anchorsOf(read(target)).includes(anchor))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
