import { availableParallelism } from 'node:os';
import { compress, decompress } from '../../dist/index.js';
import { huffd } from '../peers/codecs.js';
import { printStandings, race } from '../race.js';
import { heading } from '../report.js';
import { MIB, mixOf, repeatedTo, type Samples } from '../samples.js';

export async function benchThreads(samples: Samples): Promise<void> {
  const inputs = { [samples.text.name]: repeatedTo(64 * MIB, [samples.text]), mix: mixOf(samples, 64 * MIB) };
  for (const [name, bytes] of Object.entries(inputs)) {
    heading(`64 MiB of ${name} on ${availableParallelism()} workers`);
    for (const level of ['fast', 'balanced'] as const) {
      const { one, many } = await race(8, [{ name, bytes, path: '' }], {
        one: huffd({ level }),
        many: huffd({ level }, compress, decompress),
      });
      printStandings({ [`${level}, one thread`]: one, [`${level}, workers`]: many });
    }
  }
}
