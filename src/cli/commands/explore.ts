import { type ExploreOptions, explore } from "../../jobs/explore.js";
import { showTightness } from "../../report/wording.js";
import type { Report } from "../../results/report.js";
import type { Workplace } from "../console.js";
import type { FolderOptions } from "../options.js";
import { openFolder } from "../present.js";

export default function run(io: Workplace, _: string[], options: ExploreOptions & FolderOptions): Promise<Report> {
  return explore({
    ...options,
    ...io.watch,
    out: openFolder(io, options, []),
    onProgress: (share, tightness) => io.show(share, `best tightness ${showTightness(tightness)}`),
  });
}
