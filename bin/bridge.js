// What the Python package starts.
import "./check-node.js";

// Not a static import, which an old Node would try to read before the check.
import("../dist/kernel/bridge/main.js");
