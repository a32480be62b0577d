# java.lang. A method with a model throws only what it declares, so harmless methods are listed for that alone.
models:
  - { call: synchronized.enter, lock: receiver, reentrant: true }
  - { call: synchronized.exit, unlock: receiver }

  - { call: java.lang.AutoCloseable.close, close: receiver }

  - { type: java.lang.Object, call: [new, notify, notifyAll] }
  # A wait gives the monitor up while it sleeps, so it does not count as blocking.
  - { type: java.lang.Object, call: wait }
  - { type: java.lang.Object, call: [toString, getClass], arguments: 0, ignore: receiver, returns: nonnull }
  - { type: java.lang.Object, call: hashCode, arguments: 0, ignore: receiver }
  - type: java.lang.Object
    call: equals
    arguments: 1
    ignore: [receiver, arg0]
    outcomes: &equality [{ returns: true, requires: { arg0: nonnull } }, { returns: false }]

  # Text
  - { type: java.lang.CharSequence, call: length, returns: nonnegative }
  - { type: java.lang.CharSequence, call: [isEmpty, charAt, subSequence] }
  - type: java.lang.String
    call: [new, isBlank, indexOf, lastIndexOf, codePointAt, codePointCount, regionMatches, getChars]
  - type: java.lang.String
    call: [startsWith, endsWith, contains, contentEquals, matches, compareTo, compareToIgnoreCase]
    deref: arg0
  - { type: java.lang.String, call: equalsIgnoreCase, outcomes: *equality }
  - type: java.lang.String
    call: [substring, trim, strip, stripLeading, stripTrailing, toLowerCase, toUpperCase, replace, repeat, intern,
           toCharArray, getBytes, chars, codePoints, lines, join, copyValueOf]
    returns: nonnull
  - { type: java.lang.String, call: [concat, split, replaceAll, replaceFirst], deref: arg0, returns: nonnull }
  - { type: java.lang.String, call: [valueOf, format, formatted], ignore: arg0..., returns: nonnull }
  - type: &builders [java.lang.StringBuilder, java.lang.StringBuffer]
    call: [append, appendCodePoint, insert, delete, deleteCharAt, replace, reverse]
    ignore: arg0...
    returns: receiver
  - { type: *builders, call: [new, setLength, setCharAt, indexOf, lastIndexOf, ensureCapacity, substring] }

  # Numbers. Parsing text can throw, so it has no model.
  - { type: [java.lang.Math, java.lang.StrictMath], call: "*" }
  - { type: java.lang.Character, call: ["is*", "to*", digit, forDigit, charCount, charValue, valueOf, compare] }
  - { type: java.lang.Boolean, call: [booleanValue, valueOf, parseBoolean, getBoolean, compare, toString] }
  - { type: java.lang.Number, call: [byteValue, shortValue, intValue, longValue, floatValue, doubleValue] }
  - type: &numbers [java.lang.Byte, java.lang.Short, java.lang.Integer, java.lang.Long, java.lang.Float,
           java.lang.Double]
    call: [compare, compareUnsigned, hashCode, min, max, sum, signum, bitCount, highestOneBit, lowestOneBit,
           "numberOf*", "rotate*", reverseBytes, isNaN, isInfinite, isFinite, "to*", "*Bits", "*BitsTo*"]
  - { type: *numbers, call: valueOf, arguments: [byte|short|char|int|long|float|double], returns: nonnull }

  # Classes, enums and exceptions
  - { type: java.lang.Class, call: [getName, getSimpleName, getTypeName], returns: nonnull }
  - { type: java.lang.Class, call: [isArray, isPrimitive, isInterface, isEnum, getModifiers, desiredAssertionStatus] }
  - { type: java.lang.Class, call: isInstance, ignore: arg0, outcomes: *equality }
  - { type: java.lang.Class, call: isAssignableFrom, deref: arg0 }
  - { type: java.lang.Class, call: cast, returns: arg0 }
  - { type: [java.lang.Class, java.lang.ClassLoader], call: getResource, deref: arg0, returns: [nonnull, null] }
  - type: [java.lang.Class, java.lang.ClassLoader, java.lang.Module]
    call: [getResourceAsStream, getSystemResourceAsStream]
    outcomes: [{ returns: nonnull, open: return }, { returns: null }]
  - { type: java.lang.Enum, call: ordinal, returns: nonnegative }
  - { type: java.lang.Enum, call: name, returns: nonnull }
  - { type: java.lang.Throwable, call: [getMessage, getLocalizedMessage, getCause, getStackTrace, printStackTrace] }
  - { type: java.lang.Throwable, call: addSuppressed, escape: arg0 }
  - { type: java.lang.Throwable, call: initCause, escape: arg0, returns: receiver }
  - { type: java.lang.ref.Reference, call: get, returns: [nonnull, null] }
  - { type: java.lang.ref.Reference, call: [clear, refersTo, reachabilityFence], ignore: arg0... }

  # The system and threads
  - { call: [java.lang.System.exit, java.lang.Runtime.exit, java.lang.Runtime.halt], returns: never }
  - { type: java.lang.System, call: [currentTimeMillis, nanoTime, lineSeparator, identityHashCode], ignore: arg0... }
  - { type: java.lang.System, call: arraycopy, deref: arg0, write: arg2, escape: "*arg0" }
  - { type: java.lang.System, call: [getProperty, getenv], arguments: 1, deref: arg0, returns: [nonnull, null] }
  - { type: java.lang.System, call: getProperty, arguments: 2, deref: arg0 }
  - { type: java.lang.System, call: console, returns: [nonnull, null] }
  - { type: java.lang.Thread, call: [sleep, join], blocks: true }
  - { type: java.lang.Thread, call: currentThread, returns: nonnull }
  - type: java.lang.Thread
    call: [interrupt, interrupted, isInterrupted, isAlive, isDaemon, getName, getId, threadId, holdsLock, yield,
           onSpinWait]
  - { type: java.lang.Process, call: waitFor, blocks: true }
  - { type: java.lang.System.Logger, call: [log, isLoggable], ignore: arg0... }
