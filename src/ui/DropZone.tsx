/** Opens files and folders that are dropped anywhere on the page. */
import { type ReactNode, useEffect, useState } from 'react';
import { openDropped } from './state/files';

export function DropZone(): ReactNode {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent, transfer: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        // An editor would otherwise paste the file's text.
        event.stopPropagation();
        event.preventDefault();
        handle(event, event.dataTransfer);
      };
      window.addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on('dragover', () => setIsOver(true));
    on('dragleave', ({ relatedTarget }) => setIsOver(relatedTarget !== null));
    on('drop', (_, transfer) => {
      setIsOver(false);
      void openDropped(transfer);
    });
    return () => listening.abort();
  }, []);
  return isOver && <div className="drop-zone">Drop a design, a dataset or a file of data to open it</div>;
}
