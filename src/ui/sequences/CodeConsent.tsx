/** Shows code that came with a file or a link, and asks before it is run. */
import type { ReactNode } from 'react';
import { trust } from '../state/trust';

export function CodeConsent({ code }: { code: string }): ReactNode {
  return (
    <section className="card consent" aria-label="Code to review">
      <h2>This design runs its own code</h2>
      <p>It came from a file or a link, and has not run. If you agree, it runs in a worker with no network.</p>
      <pre>{code}</pre>
      <button type="button" className="button primary" onClick={() => trust(code)}>
        Run this code
      </button>
    </section>
  );
}
