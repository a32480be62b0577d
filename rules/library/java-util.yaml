# java.util, its streams and its logging.
models:
  # Null tests
  - { type: java.util.Objects, call: requireNonNull, requires: { arg0: nonnull }, returns: arg0 }
  - type: java.util.Objects
    call: requireNonNullElse
    outcomes: [{ requires: { arg0: nonnull }, returns: arg0 }, { requires: { arg1: nonnull }, returns: arg1 }]
  - { type: java.util.Objects, call: requireNonNullElseGet, escape: [arg0, arg1], returns: nonnull }
  - type: java.util.Objects
    call: isNull
    ignore: arg0
    outcomes: [{ returns: true, requires: { arg0: null } }, { returns: false, requires: { arg0: nonnull } }]
  - type: java.util.Objects
    call: nonNull
    ignore: arg0
    outcomes: [{ returns: true, requires: { arg0: nonnull } }, { returns: false, requires: { arg0: null } }]
  - { type: java.util.Objects, call: [equals, deepEquals, hash, hashCode, toString], ignore: arg0... }
  - { type: java.util.Optional, call: of, deref: arg0, escape: arg0, returns: nonnull }
  - { type: java.util.Optional, call: [ofNullable, empty], escape: arg0..., returns: nonnull }
  - { type: java.util.Optional, call: [isPresent, isEmpty] }
  - { type: java.util.Optional, call: orElse, returns: [nonnull, arg0] }

  # Collections keep what is put into them. Methods that run a callback, or throw when empty, have no model.
  - { type: &containers [java.util.Collection, java.util.Map], call: size, returns: nonnegative }
  - { type: *containers, call: [isEmpty, clear] }
  - { type: java.util.Collection, call: [contains, remove], arguments: 1, ignore: arg0 }
  - { type: java.util.Collection, call: [add, toArray], escape: arg0... }
  - { type: java.util.Collection, call: [containsAll, removeAll, retainAll], deref: arg0 }
  - { type: java.util.Collection, call: addAll, arguments: 1, deref: arg0, escape: arg0 }
  - { type: java.util.Collection, call: [iterator, stream], returns: nonnull }
  - { type: java.util.Iterator, call: [hasNext, next] }
  - { type: java.util.Enumeration, call: [hasMoreElements, nextElement] }
  - { type: java.util.List, call: [get, indexOf, lastIndexOf], ignore: arg0 }
  - { type: java.util.List, call: set, escape: arg1 }
  - { type: java.util.Queue, call: [offer, offerFirst, offerLast, addFirst, addLast, push], escape: arg0 }
  - { type: java.util.Queue, call: [poll, peek, pollFirst, pollLast, peekFirst, peekLast], returns: [nonnull, null] }
  - type: [java.util.Map, java.util.Dictionary]
    call: [get, remove]
    arguments: 1
    ignore: arg0
    returns: [nonnull, null]
  - { type: java.util.Map, call: [containsKey, containsValue], ignore: arg0 }
  - { type: java.util.Map, call: [put, putIfAbsent, replace, getOrDefault], escape: arg0... }
  - { type: java.util.Map, call: putAll, deref: arg0, escape: arg0 }
  - { type: java.util.Map, call: [keySet, values, entrySet], returns: nonnull }
  - { type: java.util.Map.Entry, call: [getKey, getValue] }
  - type: [java.util.ArrayList, java.util.LinkedList, java.util.ArrayDeque, java.util.HashMap, java.util.LinkedHashMap,
           java.util.TreeMap, java.util.IdentityHashMap, java.util.WeakHashMap, java.util.HashSet,
           java.util.LinkedHashSet, java.util.TreeSet, java.util.Vector, java.util.Hashtable]
    call: new
    escape: arg0...
  - { type: [java.util.List, java.util.Set, java.util.Map], call: [of, copyOf], escape: arg0..., returns: nonnull }
  - { type: java.util.Collections, call: ["empty*", "singleton*"], escape: arg0..., returns: nonnull }
  - type: java.util.Collections
    call: ["unmodifiable*", "synchronized*"]
    deref: arg0
    escape: arg0
    returns: nonnull
  - { type: java.util.Arrays, call: asList, escape: arg0..., returns: nonnull }
  - { type: java.util.Arrays, call: [copyOf, copyOfRange, stream], deref: arg0, escape: arg0, returns: nonnull }
  - { type: java.util.Arrays, call: fill, write: arg0, escape: arg1... }
  - { type: java.util.Arrays, call: [equals, deepEquals, hashCode, deepHashCode, toString, deepToString] }

  # Properties leave their stream open, but for loadFromXML.
  - { type: java.util.Properties, call: [load, store, storeToXML, list], deref: arg0 }
  - { type: java.util.Properties, call: loadFromXML, deref: arg0, close: arg0 }
  - { type: java.util.Properties, call: getProperty, arguments: 1, deref: arg0, returns: [nonnull, null] }
  - { type: java.util.Properties, call: getProperty, arguments: 2, deref: arg0 }

  - { call: java.util.Scanner.new, arguments: [java.io.File|java.nio.file.Path, ...], deref: arg0, open: return }
  - { call: java.util.Formatter.new, arguments: [java.io.File|java.lang.String, ...], deref: arg0, open: return }
  - { call: java.util.Scanner.new, deref: arg0, wraps: arg0 }
  - { call: java.util.Formatter.new, arguments: [_, ...], wraps: arg0 }
  - { type: java.util.Scanner, call: [useDelimiter, useLocale, useRadix, skip, reset], returns: receiver }
  - { type: java.util.Formatter, call: format, ignore: arg0..., returns: receiver }
  - { type: [java.util.Scanner, java.util.Formatter], call: ioException, ignore: receiver }

  - { type: java.util.regex.Pattern, call: [matcher, split], deref: arg0, returns: nonnull }
  - { type: java.util.regex.Matcher, call: [matches, find, lookingAt] }
  - { type: java.util.Random, call: "next*" }
  - type: java.util.logging.Logger
    call: [log, logp, severe, warning, info, config, fine, finer, finest, entering, exiting, throwing, isLoggable]
    ignore: arg0...

  # Closing any stage of a pipeline closes its source.
  - type: java.util.stream.BaseStream
    call: [filter, map, "mapTo*", "mapMulti*", "flatMap*", distinct, sorted, peek, limit, skip, takeWhile, dropWhile,
           boxed, asLongStream, asDoubleStream, parallel, sequential, unordered, onClose]
    escape: arg0...
    returns: receiver
