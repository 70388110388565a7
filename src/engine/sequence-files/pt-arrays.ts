/** The tensors of a file of `torch.save`. Its pickle is read as data: nothing in it is imported or called. */
import { type Folder, readWhole } from '../reading/archive';
import { InputError } from '../settings/problem';
import { isNumberType, NUMBER_TYPES, type NumberArray, viewOf } from './number-array';

const MAX_PICKLE_BYTES = 1_000_000;
const STORAGE_TYPES: Readonly<Record<string, string>> = {
  BoolStorage: 'bool',
  ByteStorage: 'uint8',
  CharStorage: 'int8',
  ShortStorage: 'int16',
  IntStorage: 'int32',
  LongStorage: 'int64',
  HalfStorage: 'float16',
  FloatStorage: 'float32',
  DoubleStorage: 'float64',
};

/** A call that a pickle asks for, which is recorded and never made. */
class Call {
  constructor(
    readonly name: unknown,
    readonly values: unknown,
  ) {}
}

function notTensors(): InputError {
  return new InputError({
    cause: 'The PyTorch file holds something other than a tensor of numbers, or a dictionary of them.',
    fix: 'Save torch.stack(rows), or a dictionary with input_ids and attention_mask.',
  });
}

/**
 * Reads the part of pickle protocol 2 that tensors and dictionaries of plain values use. A global is read as its name,
 * without its module.
 */
function unpickle(bytes: Uint8Array): unknown {
  const view = viewOf(bytes);
  const stack: unknown[] = [];
  const marks: number[] = [];
  const memo = new Map<number, unknown>();
  let place = 0;
  const take = (length: number): Uint8Array => {
    place += length;
    if (place > bytes.length || length < 0) throw notTensors();
    return bytes.subarray(place - length, place);
  };
  const unsigned = (length: number): number => take(length).reduceRight((value, byte) => value * 256 + byte, 0);
  const text = (length: number): string => new TextDecoder().decode(take(length));
  const line = (): string => text(bytes.indexOf(10, place) + 1 - place).trim();
  const sinceMark = (): unknown[] => stack.splice(marks.pop() ?? 0);
  const setItems = (items: readonly unknown[]): void => {
    const dictionary = stack.at(-1);
    if (!(dictionary instanceof Map)) throw notTensors();
    for (let item = 0; item < items.length; item += 2) dictionary.set(items[item], items[item + 1]);
  };
  const push = (make: () => unknown) => () => stack.push(make());
  const steps: Record<string, () => unknown> = {
    '\x80': () => take(1),
    '(': () => marks.push(stack.length),
    q: () => memo.set(unsigned(1), stack.at(-1)),
    r: () => memo.set(unsigned(4), stack.at(-1)),
    h: push(() => memo.get(unsigned(1))),
    j: push(() => memo.get(unsigned(4))),
    K: push(() => unsigned(1)),
    M: push(() => unsigned(2)),
    J: push(() => unsigned(4) | 0),
    '\x8a': push(() => unsigned(unsigned(1))),
    G: push(() => view.getFloat64(take(8).byteOffset - bytes.byteOffset)),
    X: push(() => text(unsigned(4))),
    N: push(() => null),
    '\x88': push(() => true),
    '\x89': push(() => false),
    c: push(() => [line(), line()][1]),
    ')': push(() => []),
    t: push(sinceMark),
    '\x85': push(() => stack.splice(-1)),
    '\x86': push(() => stack.splice(-2)),
    '\x87': push(() => stack.splice(-3)),
    '}': push(() => new Map()),
    s: () => setItems(stack.splice(-2)),
    u: () => setItems(sinceMark()),
    // A storage stays the tuple that names it.
    Q: () => undefined,
    R: push(() => {
      const [name, values] = stack.splice(-2);
      return name === 'OrderedDict' ? new Map() : new Call(name, values);
    }),
  };
  for (let code = String.fromCharCode(unsigned(1)); code !== '.'; code = String.fromCharCode(unsigned(1))) {
    if (!steps[code]) throw notTensors();
    steps[code]();
  }
  return stack.pop();
}

const areCounts = (values: unknown): values is number[] =>
  Array.isArray(values) && values.every((value) => Number.isInteger(value) && value >= 0);

async function arrayOf(tensor: Call, folder: Folder, littleEndian: boolean): Promise<NumberArray> {
  const isTensor = /^_rebuild_tensor_v[23]$/.test(String(tensor.name)) && Array.isArray(tensor.values);
  const [storage, offset, shape, strides, , , dtype] = isTensor ? (tensor.values as unknown[]) : [];
  const [, storageType, key] = Array.isArray(storage) ? storage : [];
  const type = STORAGE_TYPES[storageType] ?? String(dtype);
  const path = `data/${key}`;
  if (
    !isNumberType(type) ||
    !areCounts(shape) ||
    !areCounts(strides) ||
    !areCounts([offset]) ||
    !folder.sizes.has(path)
  )
    throw notTensors();
  const start = Number(offset) * NUMBER_TYPES[type].bytes;
  return { source: await folder.open(path), type, littleEndian, start, shape, strides };
}

/** The tensors of the file by key. A lone tensor gets the key `input_ids`. */
export async function ptArrays(folder: Folder): Promise<Map<string, NumberArray>> {
  if ((folder.sizes.get('data.pkl') ?? 0) > MAX_PICKLE_BYTES) throw notTensors();
  const saved = unpickle(await readWhole(folder, 'data.pkl'));
  const littleEndian = folder.sizes.get('byteorder') !== 'big'.length;
  const arrays = new Map<string, NumberArray>();
  for (const [key, value] of saved instanceof Map ? saved : [['input_ids', saved]]) {
    if (value instanceof Call) arrays.set(String(key), await arrayOf(value, folder, littleEndian));
  }
  if (arrays.size === 0) throw notTensors();
  return arrays;
}
