import { type ReactNode, useRef } from 'react';

interface FileButtonProps {
  readonly className: string;
  readonly children: ReactNode;
  onFiles(files: File[]): void;
}

export function FileButton({ className, children, onFiles }: FileButtonProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={className} onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          const files = Array.from(target.files ?? []);
          // Clearing the input lets the same file be picked again.
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
