import { ItemIndicator, RadioGroup, RadioItem } from '@radix-ui/react-dropdown-menu';
import { Check, ChevronDown, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes } from '../../engine/settings/numbers';
import { Menu, MenuText } from '../Menu';
import { useChecked } from '../state/design';
import { download, useDownload } from '../state/download';
import { usePreview } from '../state/preview';
import { useMayRun } from '../state/trust';

const ZIP_KINDS = [
  { title: 'Stored', detail: 'Quickest to write and to unpack.' },
  { title: 'Compressed', detail: 'Several times smaller, and slower.' },
];

export function DownloadButton(): ReactNode {
  const { design } = useChecked();
  const mayRun = useMayRun(design);
  const size = usePreview((state) => state.shown?.size);
  const compress = useDownload((state) => state.compress);
  const running = useDownload((state) => state.busy);
  const trigger = (
    <button type="button" className="button primary icon" aria-label="Zip options">
      <ChevronDown />
    </button>
  );
  return (
    <div className="split-button">
      <button
        type="button"
        className="button primary"
        title={design ? undefined : 'Correct the marked settings first'}
        disabled={!mayRun || running}
        onClick={() => design && download(design)}
      >
        <Download /> Download
        <span className="download-size">{size && `${compress ? '< ' : ''}${formatBytes(size.bytes)}`}</span>
      </button>
      <Menu trigger={trigger} align="end">
        <RadioGroup
          value={compress ? 'Compressed' : 'Stored'}
          onValueChange={(kind) => useDownload.setState({ compress: kind === 'Compressed' })}
        >
          {ZIP_KINDS.map(({ title, detail }) => (
            <RadioItem key={title} value={title} className="menu-item">
              <MenuText title={title} detail={detail} />
              <ItemIndicator>
                <Check />
              </ItemIndicator>
            </RadioItem>
          ))}
        </RadioGroup>
      </Menu>
    </div>
  );
}
