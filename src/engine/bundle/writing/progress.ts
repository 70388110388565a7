/** Says how far the writing of a bundle has come, and how long the rest may take. */
import { formatBytes } from '../../settings/numbers';

export interface Progress {
  readonly bytes: number;
  readonly totalBytes: number;
  readonly seconds: number;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** The progress as text, such as `1.2 GB of 17 GB, about 2 min left`. */
export function describeProgress({ bytes, totalBytes, seconds }: Progress): string {
  const done = `${formatBytes(bytes)} of ${formatBytes(Math.max(bytes, totalBytes))}`;
  if (bytes === 0 || bytes >= totalBytes) return done;
  return `${done}, about ${formatDuration(((totalBytes - bytes) * seconds) / bytes)} left`;
}
