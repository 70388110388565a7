/** Mounts a large card in a turn of its own, as charts are, so that several which come at once do not block the page. */
import { type ReactNode, useCallback, useRef, useState } from 'react';
import { useEarlyLayout } from '../state/early-layout';
import { useOneTurn } from './turns';

function Placeholder({ onTurn }: { onTurn(): void }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useOneTurn(onTurn, element);
  return <div ref={element} className="card card-to-come" aria-busy="true" />;
}

export function InTurn({ children }: { children: ReactNode }): ReactNode {
  const [hasHadTurn, setHasHadTurn] = useState(false);
  const onTurn = useCallback(() => setHasHadTurn(true), []);
  useEarlyLayout(hasHadTurn);
  return hasHadTurn ? children : <Placeholder onTurn={onTurn} />;
}
