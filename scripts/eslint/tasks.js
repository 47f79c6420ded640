// The ESLint rule that keeps every operation a task. What is public is what the report in api/ lists.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { root } = require('../run.js');

/**
 * For each module, its exports that run a task or a kernel on the spot.
 * @type {Record<string, string[]>}
 */
const DRIVERS = {
  'lib/core/task.ts': ['now', 'later'],
  'lib/core/procedure.ts': ['runNow', 'runLater'],
  'lib/core/native.ts': ['callNow', 'rawKernel'],
  'lib/ops/small-product.ts': ['denseProductNow', 'vectorProductNow'],
};

/** These are for the fast path alone, and not even for public functions. */
const KERNEL_DRIVERS = DRIVERS['lib/core/native.ts'];

const report = fs.readFileSync(path.join(root, 'api', 'nonzero.api.md'), 'utf8');

/** @type {(kind: string, name: ts.Identifier | undefined) => boolean} */
const isReported = (kind, name) => new RegExp(`\\b${kind} ${name?.text}\\b`).test(report);

/** @param {ts.Node} node */
const fileOf = (node) =>
  path.relative(root, node.getSourceFile().fileName).replaceAll(path.sep, '/');

/** @type {(node: ts.Declaration, flags: ts.ModifierFlags) => boolean} */
const hasFlag = (node, flags) => (ts.getCombinedModifierFlags(node) & flags) !== 0;

/** @param {ts.Node} node */
const isTask = (node) => 'asteriskToken' in node && node.asteriskToken !== undefined;

/** @param {ts.Declaration} node */
const nameOf = (node) => ts.getNameOfDeclaration(node)?.getText() ?? '';

/**
 * Whether a declaration is a function of an entry point, or a public member of a public class.
 * @param {ts.Declaration} node
 */
function isPublic(node) {
  if (!/^lib\/(?!core\/|ops\/)/.test(fileOf(node))) return false;
  if (ts.isFunctionDeclaration(node)) {
    return hasFlag(node, ts.ModifierFlags.Export) && isReported('function', node.name);
  }
  return (
    ts.isClassDeclaration(node.parent) &&
    isReported('class', node.parent.name) &&
    !hasFlag(node, ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

/**
 * Whether a function, of which this may be an overload, calls a driver or a public function that does.
 * @param {ts.Declaration} declaration
 * @param {ts.TypeChecker} checker
 * @returns {boolean}
 */
function blocks(declaration, checker, seen = new Set()) {
  if (seen.has(declaration)) return false;
  seen.add(declaration);
  /** @type {(node: ts.Node) => boolean | undefined} */
  const search = (node) => {
    const target = ts.isCallExpression(node) && checker.getResolvedSignature(node)?.declaration;
    const found =
      target && (isDriver(target) || (isPublic(target) && blocks(target, checker, seen)));
    return found || ts.forEachChild(node, search);
  };
  const name = ts.getNameOfDeclaration(declaration);
  return ((name && checker.getSymbolAtLocation(name))?.declarations ?? []).some(search);
}

/** @param {ts.Declaration} node */
function isDriver(node) {
  return ts.isFunctionDeclaration(node) && DRIVERS[fileOf(node)]?.includes(nameOf(node)) === true;
}

/** @type {import('eslint').Rule.RuleModule} */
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
    /** @type {ts.TypeChecker} */
    const checker = program.getTypeChecker();
    const exempt = context.options[0] ?? {};

    /** @type {(node: import('estree').BaseNode, target: ts.Declaration) => void} */
    const check = (node, target) => {
      const driver = isDriver(target);
      if (!driver && !(isPublic(target) && blocks(target, checker))) return;
      const use = esTreeNodeToTSNodeMap.get(node);
      const names = exempt[fileOf(use)] ?? [];
      if (names.includes('*')) return;
      const data = { name: nameOf(target) };
      if (driver && KERNEL_DRIVERS.includes(data.name)) {
        context.report({ node, messageId: 'kernel', data });
        return;
      }
      if (
        ts.findAncestor(use, (outer) => ts.isFunctionLike(outer) && names.includes(nameOf(outer)))
      )
        return;
      const caller = ts.findAncestor(use.parent, ts.isFunctionLike);
      if (caller === undefined || !isPublic(caller) || (isTask(caller) && driver)) {
        context.report({ node, messageId: driver ? 'belowSurface' : 'publicCall', data });
      }
    };

    return {
      // A driver is followed by its name, so that passing it on is caught as well as calling it.
      ImportSpecifier(node) {
        const symbol = checker.getSymbolAtLocation(esTreeNodeToTSNodeMap.get(node.local));
        const target = symbol && checker.getAliasedSymbol(symbol).valueDeclaration;
        if (target === undefined || !isDriver(target)) return;
        const [{ references }] = context.sourceCode.getDeclaredVariables(node);
        for (const { identifier } of references) check(identifier, target);
      },
      CallExpression(node) {
        const target = checker.getResolvedSignature(esTreeNodeToTSNodeMap.get(node))?.declaration;
        if (target !== undefined && !isDriver(target)) check(node, target);
      },
    };
  },
};
