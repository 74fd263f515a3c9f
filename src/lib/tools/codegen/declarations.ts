import type { Api, Composite, Constant, Enum, NamedType, StringEnum } from '../idl/model.js';

export type Declaration = Constant | Enum | StringEnum | NamedType | Composite;

/** The declarations in the order that they choose names: first those that `spell` leaves alone. */
export function byNamingRight(api: Api, spell = (name: string) => name): Declaration[] {
  const all = [...api.constants, ...api.enums, ...api.stringEnums, ...api.namedTypes, ...api.types];
  const isAsWritten = (declaration: Declaration): boolean =>
    !('isInline' in declaration && declaration.isInline) &&
    !declaration.name.includes('.') &&
    spell(declaration.name) === declaration.name;
  return [...all.filter(isAsWritten), ...all.filter((declaration) => !isAsWritten(declaration))];
}

export function found<Name>(name: Name | undefined): Name {
  if (name === undefined) throw new Error('the declaration is not part of this API');
  return name;
}
