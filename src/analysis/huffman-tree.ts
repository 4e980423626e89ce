// Huffman's algorithm, as the textbooks give it.
//
// Start with a leaf for each byte that occurs, weighing as much as its count. Merge the two lightest
// trees, again and again, until one is left. Rare bytes are merged early, so they end up deep in
// the tree and get long codes. Common bytes are merged late and get short ones.

import { MinHeap } from './min-heap.js';

export interface Leaf {
  /** The byte itself. */
  id: number;
  weight: number;
}

export interface Branch {
  /** 256 for the first merge, 257 for the second, and so on. */
  id: number;
  weight: number;
  left: TreeNode;
  right: TreeNode;
}

export type TreeNode = Leaf | Branch;

export interface HuffmanTree {
  /** Empty input has none. */
  root: TreeNode | undefined;
  /** In the order in which they were made. */
  merges: Branch[];
}

const FIRST_BRANCH_ID: number = 256;

/** Equal weights go by id, so the same counts always give the same tree. */
function isLighter(a: TreeNode, b: TreeNode): boolean {
  return a.weight === b.weight ? a.id < b.id : a.weight < b.weight;
}

/** `counts[byte]` is how often that byte occurs. */
export function buildTree(counts: readonly number[]): HuffmanTree {
  const heap = new MinHeap<TreeNode>(isLighter);
  counts.forEach((count, byte) => {
    if (count > 0) heap.push({ id: byte, weight: count });
  });

  const merges: Branch[] = [];
  while (heap.size > 1) {
    const left = heap.pop();
    const right = heap.pop();
    const branch = { id: FIRST_BRANCH_ID + merges.length, weight: left.weight + right.weight, left, right };
    merges.push(branch);
    heap.push(branch);
  }

  return { root: heap.size === 1 ? heap.pop() : undefined, merges };
}

/** A byte's code is the path from the root to its leaf: 0 for each step left, 1 for each step right. */
export function readCodes({ root }: HuffmanTree): Map<number, string> {
  const codes = new Map<number, string>();

  function visit(node: TreeNode, path: string): void {
    if ('left' in node) {
      visit(node.left, `${path}0`);
      visit(node.right, `${path}1`);
    } else {
      // A lone leaf is the root and has no path, but its code still needs a bit.
      codes.set(node.id, path || '0');
    }
  }

  if (root) visit(root, '');
  return codes;
}
