import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as delay } from "node:timers/promises";

/** Jupyter prints its address a moment before it listens there. */
export async function untilListening({ hostname, port }) {
  for (let attempt = 1; ; attempt++) {
    const socket = connect(port, hostname);
    try {
      return await once(socket, "connect");
    } catch (error) {
      if (attempt === 600) throw error;
      await delay(100);
    } finally {
      socket.destroy();
    }
  }
}
