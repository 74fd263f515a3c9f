/** A node carries the state of the search, which spares a table and an object for each. */
export interface Orderable {
  /** The search that has last seen it. */
  search: object | undefined;
  /** When that search reached it, or `CLOSED` once its component is complete. */
  order: number;
  lowest: number;
  nextEdge: number;
}

const CLOSED = 2 ** 30 - 1;

/**
 * Tarjan's strongly connected components, each after those that it points to. It keeps its own
 * stack, since a chain of beans may be deeper than the call stack.
 */
export function components<Node extends Orderable>(
  nodes: readonly Node[],
  edgesOf: (node: Node) => readonly Node[],
): Node[][] {
  const search = {};
  const open: Node[] = [];
  const path: Node[] = [];
  const found: Node[][] = [];
  let count = 0;

  function enter(node: Node): void {
    node.search = search;
    node.order = node.lowest = count++;
    node.nextEdge = 0;
    open.push(node);
    path.push(node);
  }

  function leave(node: Node): void {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, node.lowest);
    if (node.lowest !== node.order) return;
    const members =
      open.at(-1) === node ? [open.pop() as Node] : open.splice(open.lastIndexOf(node));
    members.forEach(close);
    found.push(members);
  }

  nodes.forEach((start) => {
    if (start.search !== search) enter(start);
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const target = edgesOf(node)[node.nextEdge++];
      if (target === undefined) leave(node);
      else if (target.search !== search) enter(target);
      else node.lowest = Math.min(node.lowest, target.order);
    }
  });
  return found;
}

function close(node: Orderable): void {
  node.order = CLOSED;
}
