interface Visit<Node> {
  readonly node: Node;
  readonly order: number;
  readonly edges: readonly Node[];
  lowest: number;
  next: number;
  isOpen: boolean;
}

/**
 * Tarjan's strongly connected components, each after those that it points to. It keeps its own
 * stack, since a chain of beans may be deeper than the call stack.
 */
export function components<Node>(
  nodes: Iterable<Node>,
  edgesOf: (node: Node) => readonly Node[],
): Node[][] {
  const visits = new Map<Node, Visit<Node>>();
  const open: Visit<Node>[] = [];
  const path: Visit<Node>[] = [];
  const found: Node[][] = [];

  function enter(node: Node): void {
    const order = visits.size;
    const visit = { node, order, edges: edgesOf(node), lowest: order, next: 0, isOpen: true };
    visits.set(node, visit);
    open.push(visit);
    path.push(visit);
  }

  function leave(visit: Visit<Node>): void {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
    if (visit.lowest !== visit.order) return;
    if (open.at(-1) === visit) {
      // With no cycle, each node is alone.
      open.pop();
      visit.isOpen = false;
      found.push([visit.node]);
      return;
    }
    const members = open.splice(open.lastIndexOf(visit));
    for (const member of members) member.isOpen = false;
    found.push(members.map((member) => member.node));
  }

  for (const start of nodes) {
    if (!visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const target = visit.edges[visit.next++];
      const seen = target === undefined ? undefined : visits.get(target);
      if (target === undefined) leave(visit);
      else if (!seen) enter(target);
      else if (seen.isOpen) visit.lowest = Math.min(visit.lowest, seen.order);
    }
  }
  return found;
}
