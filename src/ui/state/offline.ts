import { registerSW } from 'virtual:pwa-register';
import { useNotice } from './notices';

/** Caches the page. A new release waits for a click or for all tabs to close, as open ones still need the old files. */
export function workOffline(): void {
  const update = registerSW({
    onNeedRefresh() {
      const action = { label: 'Reload', run: () => void update() };
      useNotice.setState({
        notice: {
          severity: 'success',
          title: 'A new release is ready',
          lines: ['Your design stays as it is.'],
          action,
        },
      });
    },
  });
}
