import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { Field, Type } from '../model.js';
import { UNDESCRIBED } from './descriptions.js';
import { NO_PLACES } from './field-places.js';

/** A field that the IDL does not declare. */
export function requiredField(name: string, type: Type, location: Location): Field {
  return {
    name,
    jsonName: name,
    formName: name,
    location,
    doc: '',
    annotations: new Map(),
    deprecated: undefined,
    type,
    required: true,
    whenAbsent: 'refuse',
    default: undefined,
    zeroValue: undefined,
    zeroIsAbsent: false,
    writesNull: false,
    binding: undefined,
    goType: undefined,
    rule: type.named?.rule,
    ownRule: undefined,
    isNullable: false,
    defaultsToEmpty: false,
    ...UNDESCRIBED,
    ...NO_PLACES,
  };
}
