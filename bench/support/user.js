// The same data and rules as api.idl, for the peers.
import { z } from 'zod';

export const newUser = {
  name: 'Ada Lovelace',
  email: 'ada@example.org',
  age: 36,
  active: true,
  score: 97.5,
  country: 'GB',
  tags: ['maths', 'engines'],
};

export const badUser = { ...newUser, age: 200 };
export const users = Array.from({ length: 100 }, (_, id) => ({ id, ...newUser }));

const properties = {
  name: { type: 'string', minLength: 1, maxLength: 80 },
  email: { type: 'string', pattern: '^[^@ ]+@[^@ ]+$' },
  age: { type: 'integer', minimum: 0, maximum: 150 },
  active: { type: 'boolean' },
  score: { type: 'number' },
  country: { type: 'string', minLength: 2, maxLength: 2 },
  tags: { type: 'array', items: { type: 'string' }, maxItems: 10 },
};

export function objectSchema(members) {
  return { type: 'object', properties: members, required: Object.keys(members) };
}

export const newUserSchema = objectSchema(properties);
export const userSchema = objectSchema({ id: { type: 'integer' }, ...properties });

export const NewUser = z.object({
  name: z.string().min(1).max(80),
  email: z.string().regex(/^[^@ ]+@[^@ ]+$/),
  age: z.int().min(0).max(150),
  active: z.boolean(),
  score: z.number(),
  country: z.string().length(2),
  tags: z.array(z.string()).max(10),
});
