/** `order-service` and `order_service` become `OrderService`. Capitals stay, as in `ID`. */
export function pascalCase(name: string): string {
  const words = name.split(/[^\p{L}\p{N}]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** `GetBook` becomes `getBook`, and `URLCheck` becomes `urlCheck`. */
export function camelCase(name: string): string {
  const leadingCapitals = /^[A-Z]+(?![a-z])|^[A-Z]/;
  return pascalCase(name).replace(leadingCapitals, (capitals) => capitals.toLowerCase());
}
