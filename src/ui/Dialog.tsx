/** A modal dialog, which is open for as long as it is rendered. */
import { X } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useRef } from 'react';

interface DialogProps {
  readonly title: string;
  readonly className: string;
  /** What stands between the title and the button that closes the dialog. */
  readonly tools?: ReactNode;
  readonly children: ReactNode;
  onClose(): void;
}

/** The focus starts on the element that has `data-autofocus`, and goes back to where it was when the dialog closes. */
export function Dialog({ title, className, tools, children, onClose }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const pressed = useRef<EventTarget>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => element?.close();
  }, []);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the click is one on the backdrop, whose key is Escape
    <dialog
      ref={dialog}
      className={`dialog ${className}`}
      aria-label={title}
      onClose={({ currentTarget }) => currentTarget.open || onClose()}
      onPointerDown={({ target }) => {
        pressed.current = target;
      }}
      onClick={({ currentTarget }) => pressed.current === currentTarget && onClose()}
    >
      <div className="dialog-bar">
        <h2>{title}</h2>
        {tools}
        <button type="button" className="button quiet icon" aria-label="Close" onClick={onClose}>
          <X />
        </button>
      </div>
      {children}
    </dialog>
  );
}
