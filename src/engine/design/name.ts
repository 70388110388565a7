import { behemothFolderName } from '../facts/folder-name';
import type { Design } from './design';

/** What a bundle is called when the user gives it no name. */
export function bundleName(design: Design): string {
  if (design.kind === 'facts') return behemothFolderName(design);
  return `${design.generator}_v${design.vocab_size}_l${design.seq_length}_n${design.num_train}`;
}
