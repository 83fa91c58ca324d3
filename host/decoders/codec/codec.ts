import { usageError } from "../../base/errors.ts";
import type { Model } from "../../pipeline/models.ts";

export function loadCodec(file: string, name: string): Promise<Model> {
  return Promise.reject(usageError(`${file}: codecs such as ${name} cannot be run yet`));
}
