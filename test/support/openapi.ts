import { Validator } from '@seriousme/openapi-schema-validator';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import { emitOpenApi } from '../../src/lib/tools/codegen/openapi/index.js';

export function documentOf(api) {
  return JSON.parse(emitOpenApi(api, { generator: 'gs http-gen' }));
}

/** What an independent validator finds wrong with a document, its references included. */
export async function faultsOf(document) {
  const { valid, errors } = await new Validator().validate(structuredClone(document));
  return valid ? [] : [errors].flat();
}

/** Gives Ajv's check for any schema of the document. It refuses a keyword that it does not know. */
export function schemaChecker(document) {
  const ajv = addFormats(new Ajv({ strictTypes: false, ownProperties: true }));
  ajv.addVocabulary(['components', 'discriminator', 'x-enum-varnames', 'x-enum-descriptions']);
  return (schema) => ajv.compile({ ...schema, components: document.components });
}

export function operationOf(document, rpc) {
  const operations = Object.values(document.paths).flatMap((item) => Object.values(item));
  return operations.find(({ operationId }) => operationId === rpc.operationId);
}
