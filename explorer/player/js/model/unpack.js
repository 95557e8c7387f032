/** Read what payload.py packed: its header, with each table as an object of typed arrays. */
export function unpack(buffer) {
  const size = new DataView(buffer).getUint32(0, true);
  const { layout, ...content } = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, size)));
  for (const [table, column, bytes, offset, length] of layout) {
    const Column = { 1: Uint8Array, 2: Uint16Array, 4: Int32Array }[bytes];
    (content[table] ??= {})[column] = new Column(buffer, 4 + size + offset, length);
  }
  return content;
}
