/** Every cap on input. docs/guarantees.md lists them for users. */
export const LIMITS = {
  schemaBytes: 1 << 20,
  lockBytes: 1 << 22,
  /** Nodes in a schema once its YAML aliases are expanded. */
  schemaNodes: 100_000,
  aliases: 1000,
  groupDepth: 16,
  messages: 1024,
  formulaLength: 1000,
  /** Of brackets, calls and operators that hold each other. */
  formulaDepth: 32,
  /** C source that `import` reads: a file and its headers together. */
  sourceBytes: 1 << 22,
  /** In that source, each step of a macro's expansion counted. */
  sourceTokens: 500_000,
  /** Of its braces, brackets, macros, `#if` and `#include`. */
  sourceDepth: 64,
  /** Of the `sourceBytes` in which a sketch's serial speed is looked for. */
  sketchTokens: 1_000_000,
  /** A platformio.ini with its extra_configs, and any one value once its variables are filled in. */
  iniBytes: 1 << 20,
  /** Of `extends`, of variables and of extra_configs. */
  iniDepth: 64,
  /** Sections and variables that are visited, for all of its environments together. */
  iniSteps: 250_000,
  sendersBytes: 1 << 20,
  codecBytes: 1 << 20,
  /** Calls and jumps for each packet that a codec decodes. They are the same on a computer that is busy. */
  codecSteps: 2_000_000,
  /** For what takes no steps, such as a built-in search of a huge array. */
  codecSeconds: 10,
  codecMemoryBytes: 1 << 26,
  /** As JSON. */
  codecResultLength: 1 << 18,
  /** In all the data that a codec has given, those of its groups counted. */
  codecNames: 1024,
  codecNameLength: 200,
  keyBytes: 1 << 12,
  certificateBytes: 1 << 22,
  brokerAddressLength: 1 << 14,
  brokerMessageBytes: 1 << 20,
  /** A request's address and headers. */
  requestHeadBytes: 1 << 14,
  patternLength: 1 << 12,
  /** Places where one value, such as `{number}`, can run into the next. Each multiplies the ways to match a line. */
  patternJoints: 3,
  /** The same with a dot between them, which only doubles the ways. */
  patternDots: 12,
  payloadBytes: 65_536,
  /** A frame of `serial: raw`. It bounds the work for each byte, and what a false start holds back. */
  rawFrameBytes: 2048,
  /** Keeps the bits of a batch countable in an AVR's size_t. */
  batchBytes: 2048,
  /** Values of fixed place in all of a schema's messages, each element of an array counted. */
  slots: 600_000,
  /** Elements of an array whose elements can take no bits. */
  emptyElements: 256,
  /** A line of a capture, or one element of a JSON array. */
  lineBytes: 1 << 20,
  /** The lines by which a log of no known form is judged. */
  judgedLines: 5000,
  /** Of values that are printed as text, and of the kinds of line that hold them. */
  valueNames: 256,
  valueForms: 1024,
  /** For a broker that is away. */
  queuedReadings: 100_000,
  /** Of that queue, and of the rows that `/events` sends at once. */
  queuedBytes: 1 << 24,
  /** Of each queue that `--durable` keeps. */
  diskQueueBytes: 1 << 28,
  /** What is read of one file of such a queue. */
  queueFileBytes: 1 << 24,
  /** Live output that its reader has not taken. */
  stalledBytes: 1 << 25,
  /** The latest packets, among which `--unique` looks at least. */
  uniquePackets: 50_000,
  /** The page's history of a port, a broker or a pipe. */
  plottedReadings: 1_000_000,
  plottedBytes: 1 << 27,
  /** Its history of files, which have an end. */
  plottedFileReadings: 10_000_000,
  plottedFileBytes: 1 << 29,
  /** The latest readings, with which `/events` starts. */
  streamedRows: 50_000,
  browsers: 16,
  /** A command to a board, as it is typed, posted or published. */
  commandBytes: 1 << 16,
  /** For each port. */
  waitingCommands: 32,
  /** A command that has waited longer, at a broker or for its turn, is not sent. */
  commandSeconds: 10,
  inspectedPackets: 200,
  /** Gaps in all senders' counts that a late packet can still fill. */
  gaps: 200_000,
  /** Senders whose counters are followed at once. */
  nodes: 10_000,
} as const;
