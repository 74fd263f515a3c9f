export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** `order-service` and `order_service` become `OrderService`. Capitals stay, as in `ID`. */
export function pascalCase(name: string): string {
  return name
    .split(/[^\p{L}\p{N}]+/u)
    .map(capitalized)
    .join('');
}

/** `GetBook` becomes `getBook`, and `URLCheck` becomes `urlCheck`. */
export function camelCase(name: string): string {
  const leadingCapitals = /^[A-Z]+(?![a-z])|^[A-Z]/;
  return pascalCase(name).replace(leadingCapitals, (capitals) => capitals.toLowerCase());
}

/** A project's name as the start of an identifier: `book-shop` gives `BookShop`. */
export function serviceName(name: string): string {
  return pascalCase(name)
    .replace(/\W/g, '')
    .replace(/^(?=\d|$)/, 'Api');
}
