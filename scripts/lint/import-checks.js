// Each check takes one import, and returns what is wrong with it, or `undefined`.
import { isBuiltin } from 'node:module';
import { isIn } from './import-graph.js';
import {
  CHECKER,
  ORDERS,
  PACKAGE_OWNERS,
  PORTABLE_PACKAGES,
  SELF_CONTAINED,
  TARGETS,
} from './layout.js';

/** The innermost folder that holds both files, and the entry of it that leads to each. */
function fork(file, target) {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((name, index) => name !== to[index]);
  return { parent: from.slice(0, depth).join('/'), from: from[depth], to: to[depth] };
}

function isFile(name) {
  return name.includes('.');
}

function lineOf(parent, name) {
  return ORDERS[parent].findIndex((line) => line.includes(name));
}

function checkOrder({ file, target }) {
  if (!isIn(target, 'src')) return `Code in src may not import ${target}.`;
  const { parent, from, to } = fork(file, target);
  if (!(parent in ORDERS) || from === undefined || isFile(from)) return undefined;
  if (lineOf(parent, to) >= lineOf(parent, from)) return undefined;
  return `${parent}/${from} may not import ${parent}/${to}, which is above it.`;
}

function checkOneWay({ file, target, graph }) {
  const { parent, from, to } = fork(file, target);
  if (from === undefined || isFile(from) || isFile(to)) return undefined;
  // Between two lines, only the import that runs upwards is the mistake.
  if (parent in ORDERS && lineOf(parent, from) !== lineOf(parent, to)) return undefined;
  const back = graph
    .filesIn(`${parent}/${to}`)
    .find((other) => graph.importsOf(other).some((each) => isIn(each, `${parent}/${from}`)));
  return back && `${parent}/${from} and ${parent}/${to} import each other: see ${back}.`;
}

function checkCycle({ file, target, graph }) {
  const chain = graph.chain([target], (each) => each === file);
  return chain && `This import closes a cycle: ${[file, ...chain].join(' -> ')}.`;
}

function codegenTargetOf(file) {
  if (!isIn(file, TARGETS)) return undefined;
  const [name] = file.slice(TARGETS.length + 1).split('/');
  return isFile(name) ? undefined : name;
}

function checkCodegenTarget({ file, target, graph }) {
  const own = codegenTargetOf(file);
  if (own === undefined || codegenTargetOf(target) === own) return undefined;
  const isForbidden = (each) =>
    CHECKER.some((place) => isIn(each, place)) || (codegenTargetOf(each) ?? own) !== own;
  const chain = graph.chain([target], isForbidden);
  return chain && `A target may not import the checker or another target: ${chain.join(' -> ')}.`;
}

function checkSelfContained({ file, target }) {
  if (!isIn(file, SELF_CONTAINED) || (target && isIn(target, SELF_CONTAINED))) return undefined;
  return `${SELF_CONTAINED} is copied into generated code, and may import only itself.`;
}

function checkPackageOwner({ file, specifier }) {
  const [, owners] = PACKAGE_OWNERS.find(([pattern]) => pattern.test(specifier)) ?? [];
  if (!owners || owners.some((place) => isIn(file, place))) return undefined;
  return `Only ${owners.join(' and ')} may import '${specifier}'.`;
}

function checkPortable({ specifier, whyPortable }) {
  if (!whyPortable || PORTABLE_PACKAGES.includes(specifier)) return undefined;
  const what = isBuiltin(specifier) ? "is Node's" : 'is not in PORTABLE_PACKAGES';
  return `'${specifier}' ${what}, but ${whyPortable}.`;
}

export const FILE_CHECKS = [
  checkSelfContained,
  checkOrder,
  checkCodegenTarget,
  checkCycle,
  checkOneWay,
];

export const PACKAGE_CHECKS = [checkSelfContained, checkPackageOwner, checkPortable];

/** The folder around `file` that its parent's order leaves out, if there is one. */
export function unlistedFolderOf(file) {
  for (const parent of Object.keys(ORDERS).filter((folder) => isIn(file, folder))) {
    const [name] = file.slice(parent.length + 1).split('/');
    if (!isFile(name) && lineOf(parent, name) === -1) return `${parent}/${name}`;
  }
  return undefined;
}
