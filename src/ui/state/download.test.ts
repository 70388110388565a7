// @vitest-environment happy-dom
import { beforeEach, expect, it, vi } from 'vitest';
import { openDesign } from '../../engine/design/design';
import '../testing/workers';
import { download, useDownload } from './download';
import { useNotice } from './notices';

const { design } = openDesign({ subjects: 9, repeats: 2 });

beforeEach(() => vi.stubGlobal('showSaveFilePicker', undefined));

it('opens one dialog for two clicks, and saves nothing when it is dismissed', async () => {
  const picker = vi.fn().mockRejectedValue(Object.assign(new Error(), { name: 'AbortError' }));
  vi.stubGlobal('showSaveFilePicker', picker);
  await Promise.all([download(design), download(design)]);
  expect(picker).toHaveBeenCalledOnce();
  expect(useNotice.getState().notice.title).toBe('Download cancelled');
});

it('names another way where there is neither a dialog nor storage, and is ready again', async () => {
  await download(design);
  expect(useNotice.getState().notice.lines.join()).toMatch(/no storage.*tokenloom generate/);
  expect(useDownload.getState()).toEqual({ compress: false, busy: false, running: undefined, finished: undefined });
});
