import { expect, it } from 'vitest';
import { WindowBudget } from '../../src/engine/windows.js';
import { MIB } from '../support/inputs.js';

it('small windows pass a large one that waits, and never keep it waiting longer', () => {
  const [budget, granted] = [new WindowBudget(160 * MIB), []];
  const claim = (name, mebibytes) => {
    const made = { size: mebibytes * MIB, isFirstOfTwo: false, heldSize: 0, onGranted: () => granted.push(name) };
    budget.add(made);
    return made;
  };
  const holder = claim('holder', 64);
  claim('large', 128);
  for (const name of ['a', 'b', 'c', 'd']) claim(name, 8);
  expect(granted).toEqual(['holder', 'a', 'b', 'c']);
  budget.remove(holder);
  expect(granted.slice(4)).toEqual(['large']);
});
