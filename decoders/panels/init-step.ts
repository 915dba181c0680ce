/** A step of the recommended init as the write that makes it. */
import type { WordWrite } from './find-writes.ts';
import type { RecommendedWrite } from './panel.ts';
import type { SerialPort } from './serial-port.ts';
import { packFields } from './word.ts';

/** The register's other fields have their defaults. */
export function writeOf({ set, name }: RecommendedWrite, port: SerialPort): WordWrite {
  const values = new Map(Object.entries(set));
  const register = port.registers.find(({ fields }) =>
    fields.some((field) => values.has(field.name)),
  );
  if (!register) throw new Error(`no register has the fields of the init step ${name}`);
  const data = packFields(
    register,
    (field) => values.get(field.name) ?? field.advised ?? field.default ?? 0,
  );
  return { layout: port.word, register, data: data ?? 0 };
}
