import contentDisposition from 'content-disposition';
import { withoutExtension } from '../../codec/formats/all.js';
import type { Labels } from '../../codec/formats/format.js';
import type { Direction } from '../../codec/sizes.js';

/** In characters. No common file system allows more. */
const MAX_NAME_LENGTH: number = 255;
const KEPT_ENDING: number = 32;

/** Control characters, line separators, broken surrogates and the marks that make a name read backwards. */
const UNSAFE_CHARACTERS: RegExp = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function clean(name: string): string | undefined {
  const base = name.replace(UNSAFE_CHARACTERS, '').split(/[/\\]/).at(-1) ?? '';
  return /^[.\s]*$/.test(base) ? undefined : base;
}

/** Cuts from the middle, so that the extensions stay. */
function shorten(name: string): string {
  const characters = [...name];
  characters.splice(MAX_NAME_LENGTH - KEPT_ENDING, characters.length - MAX_NAME_LENGTH);
  return characters.join('');
}

/** For clients that do not read `filename*`. Accents are dropped, and what is left over becomes `_`. */
function asciiFallback(name: string): string {
  const bare = name.normalize('NFD').replace(/\p{M}/gu, '');
  return bare.replace(/[^ -~]|"/gu, '_');
}

/** The `Content-Disposition` for the result of an upload with this name, if the name is of any use. */
export function dispositionFor(uploadName: string, direction: Direction, format: Labels): string | undefined {
  const name = clean(uploadName);
  if (!name) return undefined;
  const result = shorten(direction === 'compress' ? name + format.extension : (withoutExtension(name) ?? name));
  return contentDisposition(result, { fallback: asciiFallback(result) });
}
