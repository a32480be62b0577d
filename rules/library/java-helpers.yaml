# Guava, Apache Commons, Spring's assertions, logging facades and test frameworks.
models:
  # Assertions
  - call: [com.google.common.base.Preconditions.checkNotNull, com.google.common.base.Verify.verifyNotNull,
           org.apache.commons.lang3.Validate.notNull, org.apache.commons.lang3.Validate.notEmpty,
           org.apache.commons.lang3.Validate.notBlank, org.apache.commons.lang3.Validate.noNullElements,
           org.apache.commons.lang.Validate.notNull, org.apache.commons.lang.Validate.notEmpty,
           org.apache.commons.lang.Validate.noNullElements]
    requires: { arg0: nonnull }
    returns: arg0
  - call: [com.google.common.base.Preconditions.checkArgument, com.google.common.base.Preconditions.checkState,
           com.google.common.base.Verify.verify, org.apache.commons.lang3.Validate.isTrue,
           org.apache.commons.lang3.Validate.validState, org.apache.commons.lang.Validate.isTrue,
           org.springframework.util.Assert.isTrue, org.springframework.util.Assert.state]
    requires: { arg0: nonzero }
  - type: org.springframework.util.Assert
    call: [notNull, notEmpty, hasText, hasLength]
    requires: { arg0: nonnull }
  - call: [org.apache.commons.lang3.Validate.isInstanceOf, org.springframework.util.Assert.isInstanceOf,
           org.junit.jupiter.api.Assertions.assertInstanceOf]
    requires: { arg1: nonnull }
    returns: arg1

  # JUnit 5 and TestNG take the message last, JUnit 3 and 4 first.
  - { type: &messageLast [org.junit.jupiter.api.Assertions, org.testng.Assert], call: fail, returns: never }
  - { type: *messageLast, call: assertNotNull, requires: { arg0: nonnull } }
  - { type: *messageLast, call: assertTrue, requires: { arg0: nonzero } }
  - { type: *messageLast, call: assertFalse, requires: { arg0: false } }
  - type: &messageFirst [org.junit.Assert, junit.framework.Assert, junit.framework.TestCase, org.testng.AssertJUnit]
    call: fail
    returns: never
  - { type: *messageFirst, call: assertNotNull, arguments: 1, requires: { arg0: nonnull } }
  - { type: *messageFirst, call: assertNotNull, arguments: 2, requires: { arg1: nonnull } }
  - { type: *messageFirst, call: assertTrue, arguments: 1, requires: { arg0: nonzero } }
  - { type: *messageFirst, call: assertTrue, arguments: 2, requires: { arg1: nonzero } }
  - { type: *messageFirst, call: assertFalse, arguments: 1, requires: { arg0: false } }
  - { type: *messageFirst, call: assertFalse, arguments: 2, requires: { arg1: false } }
  - { type: org.junit.jupiter.api.Assumptions, call: assumeTrue, requires: { arg0: nonzero } }
  - { type: org.junit.jupiter.api.Assumptions, call: assumeFalse, requires: { arg0: false } }
  - { type: org.junit.Assume, call: assumeTrue, arguments: 1, requires: { arg0: nonzero } }
  - { type: org.junit.Assume, call: assumeTrue, arguments: 2, requires: { arg1: nonzero } }
  - { type: org.junit.Assume, call: assumeFalse, arguments: 1, requires: { arg0: false } }
  - { type: org.junit.Assume, call: assumeFalse, arguments: 2, requires: { arg1: false } }
  - { type: org.junit.Assume, call: assumeNotNull, requires: { arg0: nonnull, arg1: nonnull, arg2: nonnull } }
  - call: [org.junit.jupiter.api.Assumptions.abort, org.assertj.core.api.Assertions.fail,
           org.assertj.core.api.Assertions.failBecauseExceptionWasNotThrown]
    returns: never

  # Null tests. An empty value need not be null, so only the other answer shows anything.
  - call: [com.google.common.base.Strings.isNullOrEmpty, org.springframework.util.ObjectUtils.isEmpty,
           org.springframework.util.CollectionUtils.isEmpty]
    outcomes: &empty [{ returns: true }, { returns: false, requires: { arg0: nonnull } }]
  - type: &strings [org.apache.commons.lang3.StringUtils, org.apache.commons.lang.StringUtils]
    call: [isEmpty, isBlank]
    outcomes: *empty
  - type: *strings
    call: [isNotEmpty, isNotBlank, isNumeric, isAlpha, isAlphanumeric, contains, containsIgnoreCase]
    outcomes: &filled [{ returns: true, requires: { arg0: nonnull } }, { returns: false }]
  - type: &containers [org.apache.commons.lang3.ArrayUtils, org.apache.commons.lang.ArrayUtils,
                       org.apache.commons.lang3.ObjectUtils, org.apache.commons.collections4.CollectionUtils,
                       org.apache.commons.collections.CollectionUtils, org.apache.commons.collections4.MapUtils,
                       org.apache.commons.collections.MapUtils]
    call: isEmpty
    outcomes: *empty
  - { type: *containers, call: isNotEmpty, outcomes: *filled }
  - { type: org.springframework.util.StringUtils, call: [hasText, hasLength], outcomes: *filled }
  - { type: *strings, call: [trimToEmpty, stripToEmpty], returns: nonnull }
  - { type: *strings, call: defaultString, arguments: 1, returns: nonnull }
  - { call: com.google.common.base.Strings.nullToEmpty, returns: nonnull }
  - { call: com.google.common.base.MoreObjects.firstNonNull, escape: arg0..., returns: nonnull }
  - { type: com.google.common.base.Objects, call: [equal, hashCode], ignore: arg0... }

  # Streams. Closing quietly accepts null; reading and copying leave the streams open.
  - call: [com.google.common.io.Closeables.close, com.google.common.io.Closeables.closeQuietly,
           org.apache.commons.dbutils.DbUtils.close, org.apache.commons.dbutils.DbUtils.*AndClose*,
           org.springframework.jdbc.support.JdbcUtils.close*]
    ignore: arg0
    close: arg0
  - call: [org.apache.commons.io.IOUtils.closeQuietly, org.apache.commons.io.IOUtils.close,
           org.apache.commons.dbutils.DbUtils.closeQuietly]
    ignore: arg0...
    close: arg0...
  - { call: com.google.common.io.Closer.register, escape: arg0, returns: arg0 }
  - type: [com.google.common.io.ByteStreams, com.google.common.io.CharStreams]
    call: [copy, exhaust, read, readBytes, readFully, readLines, skipFully, toByteArray, toString]
    deref: arg0
  - { type: com.google.common.io.ByteStreams, call: limit, deref: arg0, wraps: arg0, returns: nonnull }
  - type: org.apache.commons.io.IOUtils
    call: ["contentEquals*", consume, copy, copyLarge, read, readFully, readLines, skip, skipFully, toByteArray,
           toCharArray, toString, toBufferedInputStream, write, writeChunked, writeLines]
  - { type: org.apache.commons.io.IOUtils, call: buffer, deref: arg0, wraps: arg0, returns: nonnull }
  - { type: org.springframework.util.StreamUtils, call: ["copy*", drain] }
  - type: org.apache.commons.io.FileUtils
    call: [openInputStream, openOutputStream]
    deref: arg0
    open: return
    returns: nonnull
  - { type: org.apache.commons.io.FileUtils, call: copyToFile, deref: [arg0, arg1] }
  - { type: org.apache.commons.io.FileUtils, call: copyInputStreamToFile, deref: [arg0, arg1], close: arg0 }
  - { type: com.google.common.io.Files, call: [newReader, newWriter], deref: arg0, open: return, returns: nonnull }

  - type: com.google.common.util.concurrent.Uninterruptibles
    call: ["sleep*", "join*", "get*", "take*"]
    blocks: true
  - type: [org.slf4j.Logger, org.apache.logging.log4j.Logger, org.apache.log4j.Logger, org.apache.commons.logging.Log]
    call: [trace, debug, info, warn, error, fatal, "is*Enabled"]
    ignore: arg0...
