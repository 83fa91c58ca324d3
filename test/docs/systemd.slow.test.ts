import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { launch, start, until } from "../support/cli.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { onPath, testWith } from "../support/tools.ts";
import { WEATHER_SCHEMA } from "../support/vectors.ts";
import { bridge } from "../support/live.ts";

const unit = /^```ini\n(.*?)^```/ms.exec(readFileSync(join(ROOT, "docs", "unattended.md"), "utf8"))[1];

testWith("systemd-analyze")(
  "the manual's unit passes systemd-analyze, and its command runs as a service",
  async () => {
    const cwd = scratch({ "motepack.service": unit, "motepack.yaml": WEATHER_SCHEMA });
    const verified = await launch(onPath("systemd-analyze"), ["verify", join(cwd, "motepack.service")]).done;
    expect([verified.code, verified.stderr.match(/.*motepack.*/g)]).toEqual([0, null]);

    const absent = await bridge();
    absent.server.close();
    const command = /ExecStart=\S+ motepack (.*\\\n.*)/
      .exec(unit)[1]
      .replace("/etc/motepack", cwd)
      .replace("/dev/ttyACM0", join(cwd, "port"))
      .replace("localhost", `127.0.0.1:${absent.port}`);
    const service = start(command.split(/[\s\\]+/), { cwd: scratch(), env: { STATE_DIRECTORY: cwd } });
    await until(() => service.stderr.includes("there is no such port; waiting for it"));
    expect(readFileSync(join(cwd, "barn", "lock"), "utf8")).toBe(String(service.child.pid));
    service.child.kill("SIGTERM");
    expect((await service.done).code).toBe(0);
  },
);
