import { designToJson } from '../../engine/design/design';
import { describeProblem, InputError, messageOf } from '../../engine/settings/problem';
import { analyze, closeAnalysis } from './analysis';
import { check, replaceDraft, useDraft } from './design';
import { dismissNotice, notify } from './notices';

const URL_LIFETIME_MILLISECONDS = 60_000;

export function saveBlob(blob: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MILLISECONDS);
}

export function saveDesign(): void {
  const { design } = check(useDraft.getState().draft);
  if (design) saveBlob(new Blob([designToJson(design)], { type: 'application/json' }), 'design.json');
}

const SNIFFED_BYTES = 4096;

export async function openFiles([file]: readonly File[]): Promise<void> {
  if (!file) return;
  try {
    const { kindOfFile } = await import('../../engine/design/file-kind');
    if (kindOfFile(file.name, new Uint8Array(await file.slice(0, SNIFFED_BYTES).arrayBuffer())) === 'sequences') {
      dismissNotice();
      await analyze({ train: file, expectations: {} });
      return;
    }

    const { checkDesignSize, openDesignFile } = await import('../../engine/design/design-file');
    checkDesignSize(file.size);
    const { design, warnings } = openDesignFile(new Uint8Array(await file.arrayBuffer()));
    closeAnalysis();
    replaceDraft(design);
    notify('success', `Opened ${file.name}`, [...warnings.map(describeProblem), 'Undo brings back your last design.']);
  } catch (error) {
    const lines = error instanceof InputError ? error.problems.map(describeProblem) : [messageOf(error)];
    notify('error', `${file.name} was not opened`, [...lines, 'Your design is unchanged.']);
  }
}
