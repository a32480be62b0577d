# java.nio and java.net.
models:
  - type: java.nio.file.Files
    call: [newInputStream, newOutputStream, newBufferedReader, newBufferedWriter, newByteChannel, newDirectoryStream,
           lines, list, walk, find]
    deref: arg0
    open: return
    returns: nonnull
  - { type: java.nio.file.Files, call: [copy, move, write, writeString], deref: [arg0, arg1] }
  - { type: java.nio.file.Files, call: [readAllBytes, readAllLines, readString], deref: arg0, returns: nonnull }
  - type: java.nio.file.Files
    call: [exists, notExists, "is*", size, delete, deleteIfExists, createFile, createDirectory, createDirectories,
           getLastModifiedTime]
    deref: arg0
  - { type: java.nio.file.Path, call: [getParent, getFileName, getRoot], returns: [nonnull, null] }
  - { type: java.nio.file.Path, call: [resolve, resolveSibling, relativize, of], deref: arg0, returns: nonnull }
  - { type: java.nio.file.Path, call: [toFile, toUri, toAbsolutePath, normalize], returns: nonnull }
  - { call: java.nio.file.Paths.get, deref: arg0, returns: nonnull }
  - call: [java.nio.file.FileSystems.newFileSystem, java.nio.file.FileSystem.newWatchService]
    open: return
    returns: nonnull

  # Channels
  - type: [java.nio.channels.FileChannel, java.nio.channels.AsynchronousFileChannel, java.nio.channels.SocketChannel,
           java.nio.channels.ServerSocketChannel, java.nio.channels.DatagramChannel, java.nio.channels.Selector,
           java.nio.channels.AsynchronousSocketChannel, java.nio.channels.AsynchronousServerSocketChannel]
    call: open
    open: return
    returns: nonnull
  - call: java.nio.channels.ServerSocketChannel.accept
    blocks: true
    outcomes: [{ returns: nonnull, open: return }, { returns: null }]
  - type: java.nio.channels.Channels
    call: [newChannel, newInputStream, newOutputStream, newReader, newWriter]
    deref: arg0
    wraps: arg0
    returns: nonnull
  - type: [java.nio.channels.SocketChannel, java.nio.channels.ServerSocketChannel, java.nio.channels.DatagramChannel]
    call: socket
    wraps: receiver
    returns: nonnull
  - call: [java.nio.channels.NetworkChannel.bind, java.nio.channels.NetworkChannel.setOption,
           java.nio.channels.SelectableChannel.configureBlocking]
    returns: receiver
  # The selector keeps the channel, and so does an operation that completes later.
  - { call: java.nio.channels.SelectableChannel.register, escape: [receiver, arg0...] }
  - type: [java.nio.channels.AsynchronousSocketChannel, java.nio.channels.AsynchronousServerSocketChannel,
           java.nio.channels.AsynchronousFileChannel]
    call: [accept, connect, read, write]
    escape: [receiver, arg0...]
  - { type: java.nio.channels.FileChannel, call: [transferTo, transferFrom, read, write, size, force] }
  - { type: java.nio.channels.Selector, call: select, escape: arg0..., blocks: true }
  - type: [java.nio.channels.Channel, java.nio.channels.Selector, java.nio.file.FileSystem]
    call: isOpen
    ignore: receiver
  - { type: java.nio.channels.SelectableChannel, call: [isRegistered, isBlocking, keyFor], ignore: receiver }
  - { type: java.nio.channels.SocketChannel, call: [isConnected, isConnectionPending], ignore: receiver }
  - { type: java.nio.Buffer, call: [remaining, hasRemaining, capacity, hasArray, isDirect, isReadOnly] }
  - { type: java.nio.Buffer, call: [position, limit], arguments: 0, returns: nonnegative }
  - { type: java.nio.Buffer, call: [flip, clear, rewind, mark], returns: receiver }

  # Sockets
  - type: &sockets [java.net.Socket, java.net.ServerSocket, java.net.DatagramSocket, java.net.MulticastSocket]
    call: new
    open: return
  - { call: java.net.ServerSocket.accept, open: return, returns: nonnull, blocks: true }
  - call: [javax.net.SocketFactory.createSocket, javax.net.ServerSocketFactory.createServerSocket]
    open: return
    returns: nonnull
  # A layered socket closes the one beneath it only if its last argument says so.
  - call: javax.net.ssl.SSLSocketFactory.createSocket
    arguments: [java.net.Socket, ...]
    deref: arg0
    escape: arg0
    returns: nonnull
  # Closing either stream closes the socket.
  - { type: java.net.Socket, call: [getInputStream, getOutputStream], wraps: receiver, returns: nonnull }
  - { call: [java.net.Socket.connect, java.net.DatagramSocket.receive], blocks: true }
  - type: *sockets
    call: [isClosed, isConnected, isBound, isInputShutdown, isOutputShutdown, getPort, getLocalPort, getInetAddress,
           getLocalAddress, getRemoteSocketAddress, getLocalSocketAddress, getChannel]
    ignore: receiver
  - { call: java.net.URL.openStream, open: return, returns: nonnull, blocks: true }
  - { type: [java.net.URL, java.net.URI], call: [getProtocol, getScheme, getHost, getPort, getPath, getQuery] }
