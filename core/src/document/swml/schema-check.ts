import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Ajv, ValidateFunction } from 'ajv';
import { messageOf } from '../../base/input/check.ts';
import { payAsPublished } from './pay-strings.ts';

function compile(path: string): ValidateFunction {
  try {
    const schema = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
    // Required rather than imported, because rendering is synchronous and most agents never get here.
    const Validator: typeof Ajv = String(schema.$schema).includes('draft-07')
      ? createRequire(import.meta.url)('ajv')
      : createRequire(import.meta.url)('ajv/dist/2020.js');
    return new Validator({ strict: false, validateFormats: false }).compile(schema);
  } catch (error) {
    throw new Error(`schemaPath "${path}" is not a usable JSON Schema: ${messageOf(error)}`, { cause: error });
  }
}

/** A check that throws for a document that the JSON Schema at `path` rejects. */
export function schemaCheck(path: string): (document: string) => void {
  const validate = compile(path);
  return (document) => {
    if (validate(JSON.parse(document)) || validate(JSON.parse(document, payAsPublished))) return;
    // Unions report every branch that failed; the deepest error is the one about the branch that was meant.
    const [deepest] = (validate.errors ?? []).toSorted((a, b) => b.instancePath.length - a.instancePath.length);
    const key = deepest?.params.unevaluatedProperty ?? deepest?.params.additionalProperty;
    const problem = `${deepest?.instancePath || '/'} ${deepest?.message}${key ? ` ("${key}")` : ''}`;
    throw new Error(`The document does not fit the schema "${path}": ${problem}.`);
  };
}
