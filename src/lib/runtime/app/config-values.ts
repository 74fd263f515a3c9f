import type { ConfigValue } from '../conf/binding/value.js';
import type { Recipe } from '../container/arguments.js';
import type { Definition } from '../container/definition.js';

/** Every configuration value that a bean asks for, whether or not its conditions hold. */
export function configValuesOf({ args, fields }: Definition): ConfigValue<unknown>[] {
  return [...Object.values(args), ...fields.map(([, argument]) => argument)].flatMap(valuesIn);
}

function valuesIn(argument: unknown): ConfigValue<unknown>[] {
  if (typeof argument !== 'object' || argument === null) return [];
  if ('tag' in argument) return [argument as ConfigValue<unknown>];
  if ('dynamic' in argument) return [argument.dynamic as ConfigValue<unknown>];
  const recipe = '~recipe' in argument ? (argument['~recipe'] as Recipe) : undefined;
  return recipe?.kind === 'call' ? Object.values(recipe.args).flatMap(valuesIn) : [];
}
