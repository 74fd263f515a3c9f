/** What the search knows about a node that it has reached. */
interface Visit<Node> {
  readonly node: Node;
  readonly edges: Iterator<Node>;
  /** How many nodes were reached before it. */
  readonly order: number;
  /** The lowest `order` of an open node that it leads to. */
  lowest: number;
  /** Whether its component is still incomplete. */
  isOpen: boolean;
}

/**
 * Tarjan's strongly connected components, each after those that it points to. It does not recurse,
 * since a chain of beans may be deeper than the call stack.
 */
export function components<Node>(
  nodes: readonly Node[],
  edgesOf: (node: Node) => readonly Node[],
): Node[][] {
  const visits = new Map<Node, Visit<Node>>();
  const path: Visit<Node>[] = [];
  const open: Visit<Node>[] = [];
  const found: Node[][] = [];

  function enter(node: Node): void {
    const order = visits.size;
    const visit = { node, edges: edgesOf(node).values(), order, lowest: order, isOpen: true };
    visits.set(node, visit);
    path.push(visit);
    open.push(visit);
  }

  function follow(visit: Visit<Node>, target: Node): void {
    const known = visits.get(target);
    if (!known) enter(target);
    else if (known.isOpen) visit.lowest = Math.min(visit.lowest, known.order);
  }

  function leave(visit: Visit<Node>): void {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
    if (visit.lowest < visit.order) return;
    const members = open.splice(open.lastIndexOf(visit));
    for (const member of members) member.isOpen = false;
    found.push(members.map(({ node }) => node));
  }

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges.next();
      if (edge.done) leave(visit);
      else follow(visit, edge.value);
    }
  }
  return found;
}
