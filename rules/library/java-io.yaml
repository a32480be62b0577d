# java.io and java.util.zip. Only what holds a resource of the system opens; a decorator wraps its source.
models:
  - type: &files [java.io.FileInputStream, java.io.FileOutputStream, java.io.FileReader, java.io.FileWriter]
    call: new
    deref: arg0
    open: return
  # The descriptor belongs to whoever made it.
  - { type: *files, call: new, arguments: [java.io.FileDescriptor] }
  - type: [java.io.RandomAccessFile, java.util.zip.ZipFile, java.util.jar.JarFile]
    call: new
    deref: arg0
    open: return
  - type: &printers [java.io.PrintStream, java.io.PrintWriter]
    call: new
    arguments: [java.io.File|java.lang.String, ...]
    deref: arg0
    open: return
  - { type: *printers, call: new, wraps: arg0 }
  - call: new
    wraps: arg0
    type: [java.io.BufferedInputStream, java.io.BufferedOutputStream, java.io.BufferedReader, java.io.BufferedWriter,
           java.io.DataInputStream, java.io.DataOutputStream, java.io.FilterInputStream, java.io.FilterOutputStream,
           java.io.FilterReader, java.io.FilterWriter, java.io.InputStreamReader, java.io.OutputStreamWriter,
           java.io.LineNumberReader, java.io.ObjectInputStream, java.io.ObjectOutputStream,
           java.io.PushbackInputStream, java.io.PushbackReader,
           java.util.zip.CheckedInputStream, java.util.zip.CheckedOutputStream, java.util.zip.DeflaterInputStream,
           java.util.zip.DeflaterOutputStream, java.util.zip.InflaterInputStream, java.util.zip.InflaterOutputStream,
           java.util.zip.GZIPInputStream, java.util.zip.GZIPOutputStream, java.util.zip.ZipInputStream,
           java.util.zip.ZipOutputStream, java.util.jar.JarInputStream, java.util.jar.JarOutputStream,
           java.security.DigestInputStream, java.security.DigestOutputStream, javax.crypto.CipherInputStream,
           javax.crypto.CipherOutputStream]
  - { call: java.io.SequenceInputStream.new, arguments: 2, wraps: arg0, escape: arg1 }
  - type: [java.io.FileInputStream, java.io.FileOutputStream, java.io.RandomAccessFile]
    call: getChannel
    wraps: receiver
    returns: nonnull
  - { call: java.io.Closeable.close, close: receiver }

  # Closing these has no effect.
  - type: [java.io.ByteArrayInputStream, java.io.ByteArrayOutputStream, java.io.CharArrayWriter, java.io.StringWriter]
    call: [close, toByteArray, toCharArray, toString, getBuffer, size, reset]
    ignore: receiver
  - { type: [java.io.ByteArrayOutputStream, java.io.CharArrayWriter], call: writeTo, deref: arg0, ignore: receiver }
  - { type: java.io.StringReader, call: new, deref: arg0 }
  - { type: java.io.ByteArrayInputStream, call: new, deref: arg0, escape: arg0 }

  # Reading and writing
  - { type: [java.io.InputStream, java.io.Reader], call: [read, skip, skipNBytes, available, ready, mark, reset] }
  - { type: java.io.InputStream, call: [readAllBytes, readNBytes] }
  - { type: [java.io.InputStream, java.io.Reader], call: transferTo, deref: arg0 }
  - { type: [java.io.BufferedReader, java.io.RandomAccessFile], call: readLine, returns: [nonnull, null] }
  - { type: [java.io.OutputStream, java.io.Writer], call: [write, flush] }
  - { type: java.io.Writer, call: append, returns: receiver }
  - { type: java.io.BufferedWriter, call: newLine }
  - { type: java.io.DataOutput, call: "write*" }
  - { type: java.io.DataInput, call: [readBoolean, readByte, readChar, readShort, readInt, readLong, readFloat,
                                      readDouble, "readUnsigned*", readUTF, readFully, skipBytes] }
  - { type: *printers, call: [print, println], ignore: arg0... }
  - { type: *printers, call: [printf, format, append], ignore: arg0..., returns: receiver }
  - { type: *printers, call: checkError, ignore: receiver }

  # Files
  - { type: java.io.File, call: new, arguments: 1, deref: arg0 }
  - { type: java.io.File, call: new, arguments: 2, deref: arg1 }
  - { type: java.io.File, call: [list, listFiles, getParent, getParentFile], escape: arg0..., returns: [nonnull, null] }
  - type: java.io.File
    call: [getName, getPath, getAbsolutePath, getAbsoluteFile, getCanonicalPath, getCanonicalFile, toPath, toURI]
    returns: nonnull
  - { type: java.io.File, call: [exists, "is*", "can*", length, lastModified, delete, mkdir, mkdirs, renameTo] }

  # Archives. Closing an archive closes the streams of its entries.
  - { type: java.util.zip.ZipFile, call: getInputStream, deref: arg0 }
  - { type: java.util.zip.ZipFile, call: getName, ignore: receiver }
  - call: [java.util.zip.ZipFile.getEntry, java.util.jar.JarFile.getJarEntry, java.util.jar.JarFile.getManifest,
           java.util.zip.ZipInputStream.getNextEntry, java.util.jar.JarInputStream.getNextJarEntry]
    returns: [nonnull, null]
  # What was counted or summed is asked for once the stream is closed.
  - call: [java.util.zip.CheckedInputStream.getChecksum, java.util.zip.CheckedOutputStream.getChecksum,
           java.security.DigestInputStream.getMessageDigest, java.security.DigestOutputStream.getMessageDigest,
           java.io.DataOutputStream.size, java.io.LineNumberReader.getLineNumber,
           java.util.jar.JarInputStream.getManifest]
    ignore: receiver

  # These read or write a stream and leave it open.
  - { type: java.util.jar.Manifest, call: [new, read, write] }
  - { type: java.security.KeyStore, call: [load, store] }
  - { type: java.security.cert.CertificateFactory, call: ["generateCertificate*", "generateCRL*", generateCertPath] }
  - { type: javax.imageio.ImageIO, call: read, deref: arg0, returns: [nonnull, null] }
  - { type: javax.imageio.ImageIO, call: write, deref: [arg0, arg2] }
  - call: [java.util.logging.LogManager.readConfiguration, java.util.PropertyResourceBundle.new,
           java.awt.Font.createFont]
