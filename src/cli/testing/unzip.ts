import { readFileSync } from 'node:fs';
import yauzl from 'yauzl';

/** Every file of a zip, in the form of `readTree`, through a reader that is not the library that wrote it. */
export function readZip(path) {
  return new Promise((resolve, reject) => {
    yauzl.fromBuffer(readFileSync(path), { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      const files = {};
      zip.on('error', reject).on('end', () => resolve(files));
      zip.on('entry', (entry) =>
        zip.openReadStream(entry, async (failure, stream) => {
          if (failure) return reject(failure);
          files[entry.fileName] = Buffer.concat(await stream.toArray()).toString('latin1');
          zip.readEntry();
        }),
      );
      zip.readEntry();
    });
  });
}
