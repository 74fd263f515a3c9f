/** A node carries the state of the search, which spares a table and two stacks. */
export interface Orderable {
  /** The search that has last seen it. */
  search: object | undefined;
  /** When that search reached it, or `CLOSED` once its component is complete. */
  order: number;
  lowest: number;
  nextEdge: number;
  /** The node that the search came from. */
  parent: this | undefined;
  /** The node before it among those whose component is not complete. */
  previousOpen: this | undefined;
}

const CLOSED = 2 ** 30 - 1;

/**
 * Tarjan's strongly connected components, each after those that it points to. It does not recurse,
 * since a chain of beans may be deeper than the call stack.
 */
export function components<Node extends Orderable>(
  nodes: readonly Node[],
  edgesOf: (node: Node) => readonly Node[],
): Node[][] {
  const search = {};
  const found: Node[][] = [];
  let lastOpen: Node | undefined;
  let count = 0;

  function enter(node: Node, parent: Node | undefined): Node {
    node.search = search;
    node.order = node.lowest = count++;
    node.nextEdge = 0;
    node.parent = parent;
    node.previousOpen = lastOpen;
    lastOpen = node;
    return node;
  }

  function leave(node: Node): Node | undefined {
    const { parent, lowest } = node;
    if (parent && lowest < parent.lowest) parent.lowest = lowest;
    if (lowest === node.order) {
      found.push(close(node, lastOpen));
      lastOpen = node.previousOpen;
    }
    return parent;
  }

  function advance(node: Node): Node | undefined {
    const edges = edgesOf(node);
    if (node.nextEdge === edges.length) return leave(node);
    const target = edges[node.nextEdge++] as Node;
    if (target.search !== search) return enter(target, node);
    if (target.order < node.lowest) node.lowest = target.order;
    return node;
  }

  nodes.forEach((start) => {
    let node = start.search === search ? undefined : enter(start, undefined);
    while (node) node = advance(node);
  });
  return found;
}

/** Takes the open nodes from `first` to `last`, in the order that they were reached. */
function close<Node extends Orderable>(first: Node, last: Node | undefined): Node[] {
  first.order = CLOSED;
  if (last === first) return [first];
  const later: Node[] = [];
  for (let node = last; node && node !== first; node = node.previousOpen) {
    node.order = CLOSED;
    later.push(node);
  }
  return [first, ...later.reverse()];
}
