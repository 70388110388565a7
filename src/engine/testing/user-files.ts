/** Files as users bring them, and what the readers make of them. */
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core.js';
import { kindOfFile } from '../datasets/file-kind';
import { readTable } from '../datasets/tables/read-table';
import { ZIP_OPTIONS } from '../formats/zip/zip-stream';
import { describeReading, newReading } from '../reading/reading';
import { sourceOfBytes } from '../reading/source';
import { unpack } from '../reading/unpack';
import { readSequences, SEQUENCE_LIMIT } from '../sequence-files/sequence-file';

export async function kindOf(name, content) {
  return kindOfFile(await unpack(sourceOfBytes(name, Buffer.from(content)), SEQUENCE_LIMIT, newReading()));
}

/** The facts of a stored graph, as sorted `subject|relationship|object`. */
export function factsOf({ objects, labels }) {
  const width = labels.relationships.length;
  const said = (object, cell) =>
    `${labels.subjects[Math.floor(cell / width)]}|${labels.relationships[cell % width]}|${labels.objects[cell % width][object]}`;
  return objects.flatMap((object, cell) => (object < 0 ? [] : [said(object, cell)])).sort();
}

export async function tableIn(content, choices = {}) {
  const reading = newReading();
  const { settings } = await readTable(sourceOfBytes('table', Buffer.from(content)), choices, reading);
  return { settings, reading, facts: factsOf(settings.stored_graph) };
}

export async function rowsIn(content, { name = 'file', choices = {}, chunkBytes = 1 << 20, ...beside } = {}) {
  const bytes = Buffer.from(content);
  async function* stream() {
    for (let start = 0; start < bytes.length; start += chunkBytes)
      yield new Uint8Array(bytes.subarray(start, start + chunkBytes));
  }
  const reading = newReading();
  const rows = [];
  for await (const batch of readSequences(
    { source: { name, size: bytes.length, stream }, ...beside },
    choices,
    reading,
  )) {
    for (let row = 0; row < batch.rows; row++) rows.push(Array.from(batch.tokensOf(row)));
  }
  return { rows, report: describeReading(reading, true).join(' '), warnings: [...reading.warnings.keys()] };
}

export function npyOf(descr, shape, data, order = 'False') {
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape}), }`.padEnd(117).concat('\n');
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(data.buffer)]);
}

export async function zipOf(files) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { ...ZIP_OPTIONS, zip64: false });
  for (const [path, content] of Object.entries(files))
    await writer.add(path, new Uint8ArrayReader(new Uint8Array(Buffer.from(content))));
  return Buffer.from(await writer.close());
}

/** The least that Office Open XML asks of a workbook, for sheets of up to 26 columns. */
export function workbookOf(sheets) {
  const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const links = (items) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items.join('')}</Relationships>`;
  const cellOf = (value, place) =>
    typeof value === 'number'
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="inlineStr"><is><t>${value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></is></c>`;
  const rowOf = (cells, row) =>
    `<row r="${row + 1}">${cells.map((value, column) => (value === '' ? '' : cellOf(value, String.fromCharCode(65 + column) + (row + 1)))).join('')}</row>`;
  const names = Object.keys(sheets);
  const listed = names.map((name, id) => `<sheet name="${name}" sheetId="${id + 1}" r:id="r${id}"/>`).join('');
  return zipOf({
    '_rels/.rels': links([`<Relationship Id="w" Type="${office}/officeDocument" Target="xl/workbook.xml"/>`]),
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${office}"><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links(
      names.map(
        (_, id) => `<Relationship Id="r${id}" Type="${office}/worksheet" Target="worksheets/sheet${id + 1}.xml"/>`,
      ),
    ),
    ...Object.fromEntries(
      names.map((name, id) => [
        `xl/worksheets/sheet${id + 1}.xml`,
        `<worksheet ${main}><sheetData>${sheets[name].map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
  });
}
