// The ESLint rule that keeps every operation a task. What is public is what the report in api/ lists.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { root } = require('../run.js');

/** For each module, its exports that run a task or a kernel on the spot. */
const DRIVERS = {
  'lib/core/task.ts': ['now', 'later'],
  'lib/core/procedure.ts': ['runNow', 'runLater'],
  'lib/core/native.ts': ['callNow', 'rawKernel'],
  'lib/ops/small-product.ts': ['denseProductNow', 'vectorProductNow'],
};

/** These are for the fast path alone, and not even for public functions. */
const KERNEL_DRIVERS = DRIVERS['lib/core/native.ts'];

const report = fs.readFileSync(path.join(root, 'api', 'nonzero.api.md'), 'utf8');

const isReported = (kind, name) => new RegExp(`\\b${kind} ${name}\\b`).test(report);

const fileOf = (node) =>
  path.relative(root, node.getSourceFile().fileName).replaceAll(path.sep, '/');

const hasFlag = (node, flags) => (ts.getCombinedModifierFlags(node) & flags) !== 0;

const isTask = (node) => node.asteriskToken !== undefined;

/** Whether a declaration is a function of an entry point, or a public member of a public class. */
function isPublic(node) {
  if (!/^lib\/(?!core\/|ops\/)/.test(fileOf(node))) return false;
  if (ts.isFunctionDeclaration(node)) {
    return hasFlag(node, ts.ModifierFlags.Export) && isReported('function', node.name.text);
  }
  return (
    ts.isClassDeclaration(node.parent) &&
    isReported('class', node.parent.name.text) &&
    !hasFlag(node, ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

/** Whether a function, in any of its overloads, mentions a driver or calls one that blocks. */
function blocks(declaration, checker, seen = new Set()) {
  const body = (declaration.symbol?.declarations ?? []).find((each) => each.body)?.body;
  if (body === undefined || seen.has(body)) return false;
  seen.add(body);
  const search = (node) => {
    if (!ts.isCallExpression(node)) return ts.forEachChild(node, search);
    const target = checker.getResolvedSignature(node)?.declaration;
    const found =
      target !== undefined &&
      (driverName(target) !== undefined || (isPublic(target) && blocks(target, checker, seen)));
    return found || ts.forEachChild(node, search);
  };
  return search(body) === true;
}

function driverName(declaration) {
  const name = declaration.name?.text;
  return ts.isFunctionDeclaration(declaration) && DRIVERS[fileOf(declaration)]?.includes(name)
    ? name
    : undefined;
}

module.exports = {
  meta: {
    type: 'problem',
    schema: [
      { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } },
    ],
    messages: {
      belowSurface:
        '{{name}}() belongs directly in a public function or member. Make this a task, and use yield*',
      kernel: '{{name}}() is for the fast path of small products. Use yield* call()',
      publicCall: '{{name}}() blocks. Below the public surface, use yield* on its task',
    },
  },

  /** The option names, for each file, the further functions that may block. '*' stands for all. */
  create(context) {
    const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
    const checker = program.getTypeChecker();
    const exempt = context.options[0] ?? {};

    function check(node, target) {
      const driver = driverName(target);
      if (driver === undefined && !(isPublic(target) && blocks(target, checker))) return;
      const use = esTreeNodeToTSNodeMap.get(node);
      const names = exempt[fileOf(use)] ?? [];
      if (names.includes('*')) return;
      const data = { name: target.name?.getText() ?? 'This constructor' };
      const caller = ts.findAncestor(use.parent, ts.isFunctionLike);
      const isNamed = (outer) => ts.isFunctionLike(outer) && names.includes(outer.name?.text);
      if (KERNEL_DRIVERS.includes(driver)) context.report({ node, messageId: 'kernel', data });
      else if (ts.findAncestor(use, isNamed) !== undefined) return;
      else if (caller === undefined || !isPublic(caller) || (isTask(caller) && driver)) {
        context.report({ node, messageId: driver ? 'belowSurface' : 'publicCall', data });
      }
    }

    return {
      // A driver is followed by its name, so that passing it on is caught as well as calling it.
      ImportSpecifier(node) {
        const symbol = checker.getSymbolAtLocation(esTreeNodeToTSNodeMap.get(node.local));
        const [target] = checker.getAliasedSymbol(symbol).declarations ?? [];
        if (target === undefined || driverName(target) === undefined) return;
        const [{ references }] = context.sourceCode.getDeclaredVariables(node);
        for (const { identifier } of references) check(identifier, target);
      },
      CallExpression(node) {
        const target = checker.getResolvedSignature(esTreeNodeToTSNodeMap.get(node))?.declaration;
        if (target !== undefined && driverName(target) === undefined) check(node, target);
      },
    };
  },
};
