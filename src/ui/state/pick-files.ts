/** Shows the browser's dialog for files or a folder. If the user cancels it, `onFiles` is not called. */
export function pickFiles(what: 'file' | 'folder', onFiles: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: true,
    webkitdirectory: what === 'folder',
  });
  input.onchange = () => input.files?.length && onFiles(Array.from(input.files));
  input.click();
}
