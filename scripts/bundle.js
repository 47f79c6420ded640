// Compiles the TypeScript into dist/: declarations file by file, and the code joined into a few
// files. Loading a hundred modules would take three times as long.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { rollup } = require('rollup');
const { root, runNode, runScript } = require('./run.js');

const ENTRIES = ['index', 'io/index', 'linalg/index', 'csgraph/index', 'ml/index', 'cli/main'];
const SHARED = ['core', 'ops', 'formats', 'construct', 'show'];

async function bundle() {
  const [modules, dir] = [path.join(root, 'build', 'lib'), path.join(root, 'dist')];
  // The compiler would not notice that its declarations are gone.
  if (!fs.existsSync(dir)) fs.rmSync(modules, { recursive: true, force: true });
  runNode(require.resolve('typescript/bin/tsc'), ['--project', root]);
  const graph = await rollup({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, path.join(modules, `${entry}.js`)])),
    external: /^node[:-]/,
    plugins: [
      {
        name: 'folders',
        resolveId(source, importer) {
          const index = importer && path.resolve(importer, '..', source, 'index.js');
          return index && fs.existsSync(index) ? index : null;
        },
      },
    ],
  });
  await graph.write({
    dir,
    format: 'cjs',
    generatedCode: { constBindings: true },
    chunkFileNames: '[name].js',
    hoistTransitiveImports: false,
    manualChunks(file) {
      const [folder] = path.relative(modules, file).split(path.sep);
      if (SHARED.includes(folder)) return 'shared';
      // Other entry points use these two.
      return ['io', 'linalg'].includes(folder) ? folder : undefined;
    },
  });
}

if (require.main === module) runScript(bundle);

module.exports = { bundle };
