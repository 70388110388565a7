/** What opening a file does to the stores. This needs no page, and Node's own files can be sent to a worker. */
import { beforeEach, expect, it } from 'vitest';
import '../testing/workers';
import { replaceDraft, undo, useDraft } from './design';
import { openFiles, useTableToReview } from './files';
import { useNotice } from './notices';
import { backToDesign, showTab, useView } from './view';

const open = (name, text) => openFiles([new File([text], name)]);
const subjects = () => useDraft.getState().draft.subjects;

beforeEach(() => replaceDraft({ subjects: 77 }));

it('opens a design as one undo step', async () => {
  await open('design.yaml', 'subjects: 88');
  expect(subjects()).toBe(88);
  undo();
  expect(subjects()).toBe(77);
});

it('leaves the design alone when a file is wrong, and while a table is reviewed', async () => {
  await open('design.json', '{"subjects": 0}');
  expect(useNotice.getState().notice).toMatchObject({ severity: 'error', title: 'design.json was not opened' });
  await open('people.csv', 'name,city\nAda,Oslo\nBo,Lima\n');
  expect([useTableToReview.getState().table.file.name, subjects()]).toEqual(['people.csv', 77]);
});

it('shows rows of tokens in place of the design, and goes back to the tab that was open', async () => {
  showTab('Trial');
  await open('rows.jsonl', '[1,2,3]\n[4,5]\n');
  expect(useView.getState().analysis).toMatchObject({ name: 'rows.jsonl', result: expect.anything() });
  backToDesign();
  expect(useView.getState()).toEqual({ tab: 'Trial', analysis: undefined });
});
