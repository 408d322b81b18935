// Papa Parse's declarations name this browser type, in an option for downloads that we do not use.
type BufferSource = ArrayBufferView | ArrayBuffer;
