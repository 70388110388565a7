/** The Download button, with the bundle's size and a menu for compression. */
import { ChevronDown, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Design } from '../../engine/design/design';
import { formatBytes } from '../../engine/settings/numbers';
import { Menu } from '../Menu';
import { useChecked } from '../state/design';
import { download, useDownload } from '../state/download';
import { usePreview } from '../state/preview';
import { useSize } from '../state/stale';
import { useMayRun } from '../state/trust';

export const DOWNLOAD_BUTTON_ID = 'download-button';

const ZIP_KINDS = [
  {
    title: 'Stored',
    detail: 'Quickest to write and to unpack.',
    onSelect: () => useDownload.setState({ compress: false }),
  },
  {
    title: 'Compressed',
    detail: 'Several times smaller, and slower.',
    onSelect: () => useDownload.setState({ compress: true }),
  },
];

/** Why the design cannot be downloaded now, if it cannot. */
function useObstacle(design: Design | undefined, isHidden: boolean): string | undefined {
  const mayRun = useMayRun(design);
  const hasFailed = usePreview(({ failure }) => failure !== undefined);
  if (isHidden) return 'Go back to the design first';
  if (!design) return 'Correct the marked settings first';
  if (!mayRun) return 'Review the code first';
  return hasFailed ? 'Correct what stopped the preview first' : undefined;
}

/** `isHidden` says that something else is shown in place of the design. */
export function DownloadButton({ isHidden }: { isHidden: boolean }): ReactNode {
  const { design } = useChecked();
  const obstacle = useObstacle(design, isHidden);
  const size = useSize();
  const compress = useDownload((state) => state.compress);
  const running = useDownload((state) => state.busy);
  const trigger = (
    <button type="button" className="button primary icon" aria-label="Zip options" disabled={isHidden}>
      <ChevronDown />
    </button>
  );
  return (
    <div className="split-button">
      <button
        id={DOWNLOAD_BUTTON_ID}
        type="button"
        className="button primary"
        title={obstacle ?? 'A zip of the dataset, with its design and how to train on it'}
        disabled={obstacle !== undefined}
        aria-disabled={obstacle !== undefined || running}
        onClick={() => design && !running && download(design)}
      >
        <Download /> Download data
        <span className="download-size">
          {size && !isHidden && `${compress ? '< ' : ''}${formatBytes(size.bytes)}`}
        </span>
      </button>
      <Menu
        trigger={trigger}
        align="end"
        note="The zip holds the dataset, its design and how to train on it."
        entries={ZIP_KINDS}
        chosen={compress ? 'Compressed' : 'Stored'}
      />
    </div>
  );
}
