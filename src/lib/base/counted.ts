/** `1 rpc`, `2 rpcs`. */
export function counted(amount: number | bigint, noun: string): string {
  return `${amount} ${noun}${Number(amount) === 1 ? '' : 's'}`;
}
