import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** A DNS server on loopback. `records` holds the TXT records by name, each as a list of its pieces. */
export async function startDns() {
  const records = new Map();
  const socket = createSocket('udp4').on('message', (query, client) => {
    const labels = [];
    let end = 12;
    for (; query[end] > 0; end += query[end] + 1)
      labels.push(query.toString('ascii', end + 1, end + 1 + query[end]));
    const found = records.get(labels.join('.').toLowerCase()) ?? [];
    const answers = found.map((pieces) => {
      const data = Buffer.concat(pieces.map((piece) => Buffer.from([piece.length, ...Buffer.from(piece)])));
      // The question's name, the type TXT, the class IN, a lifetime of 0, and the data's length.
      return Buffer.from([0xc0, 12, 0, 16, 0, 1, 0, 0, 0, 0, 0, data.length, ...data]);
    });
    const header = [
      query[0],
      query[1],
      0x81,
      found.length > 0 ? 0x80 : 0x83,
      0,
      1,
      0,
      found.length,
      0,
      0,
      0,
      0,
    ];
    socket.send(
      Buffer.concat([Buffer.from(header), query.subarray(12, end + 5), ...answers]),
      client.port,
      client.address,
    );
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { records, address: `127.0.0.1:${socket.address().port}`, stop: () => void socket.close() };
}
