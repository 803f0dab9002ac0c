import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The path of a Python with these packages, in an environment under .cache/ that is made on first use. */
export function pythonWith(requirements) {
  const name = createHash("sha256").update(requirements.join(" ")).digest("hex").slice(0, 12);
  const folder = fileURLToPath(new URL(`../.cache/python-${name}`, import.meta.url));
  const onWindows = process.platform === "win32";
  const python = join(folder, onWindows ? "Scripts/python.exe" : "bin/python");
  if (!existsSync(join(folder, "ready"))) {
    const quietly = { stdio: ["ignore", 2, 2] };
    execFileSync(onWindows ? "python" : "python3", ["-m", "venv", folder], quietly);
    execFileSync(
      python,
      ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...requirements],
      quietly,
    );
    writeFileSync(join(folder, "ready"), requirements.join("\n"));
  }
  return python;
}
