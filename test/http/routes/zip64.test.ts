import { expect, it } from 'vitest';
import { longText } from '../../support/inputs.js';
import { startProcess, workspace } from '../../support/system.js';

const READER = new URL('../../support/UnpackStream.java', import.meta.url).pathname;

it('Java streams an archive of a form of over 4 GiB, with small entries around the large one', {
  tags: 'sweep',
}, async () => {
  const { url } = await startProcess();
  const { shell } = workspace({ small: longText(2e6) });
  const form = "-F 'f=@small;filename=before' -F f=@large -F 'f=@small;filename=after'";
  const { stdout, stderr } = await shell(
    `truncate -s 4400000000 large; curl -sSf ${form} '${url}/compress?format=zip' | java ${READER}`,
  );
  expect([String(stdout), stderr]).toEqual(['before 2000000\nlarge 4400000000\nafter 2000000\n', '']);
});
