//! Takes words, numbers and punctuation from the source, as the parser asks for them.

use super::Outcome;
use crate::shader::limits;

pub struct Scanner<'a> {
    text: &'a [u8],
    /// Always at the start of a token, or at the end.
    position: usize,
}

fn in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$".contains(byte)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], header: &str) -> Outcome<Self> {
        let mut scanner = Self { text, position: 0 };
        if !text.starts_with(header.as_bytes()) || text.len() > limits::SOURCE_BYTES {
            return scanner.refuse(format_args!(
                "the program must start with {header}, and fit in {} bytes",
                limits::SOURCE_BYTES
            ));
        }
        scanner.take(header.len());
        Ok(scanner)
    }

    pub fn refuse<T>(&self, cause: std::fmt::Arguments) -> Outcome<T> {
        let line = 1 + self.text[..self.position].iter().filter(|&&byte| byte == b'\n').count();
        Err((self.position, format!("line {line}: error: {cause}")))
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = str::from_utf8(&self.rest()[..length]).unwrap_or_default();
        self.position += length;
        loop {
            self.position += match self.rest() {
                [b' ' | b'\t' | b'\r' | b'\n', ..] => 1,
                rest @ [b'#', ..] => rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count(),
                _ => return taken,
            };
        }
    }

    pub fn is_at(&self, token: &str) -> bool {
        let goes_on = |rest: &[u8]| match token {
            "." => rest.starts_with(b"."),
            _ => token.as_bytes().last().is_some_and(in_word) && rest.first().is_some_and(in_word),
        };
        self.rest().strip_prefix(token.as_bytes()).is_some_and(|rest| !goes_on(rest))
    }

    pub fn accept(&mut self, token: &str) -> bool {
        self.is_at(token) && !self.take(token.len()).is_empty()
    }

    /// A dot and a word, or nothing.
    pub fn accept_member(&mut self, word: &str) -> bool {
        let start = self.position;
        let is_there = self.accept(".") && self.accept(word);
        self.position = if is_there { self.position } else { start };
        is_there
    }

    pub fn expect(&mut self, token: &str) -> Outcome {
        if self.accept(token) { Ok(()) } else { self.refuse(format_args!("expected '{token}'")) }
    }

    pub fn word(&mut self) -> Outcome<&'a str> {
        match self.rest().iter().take_while(|byte| in_word(byte)).count() {
            0 => self.refuse(format_args!("expected a word")),
            length => Ok(self.take(length)),
        }
    }

    pub fn member(&mut self) -> Outcome<&'a str> {
        self.expect(".").and_then(|()| self.word())
    }

    /// An integer below `limit`.
    pub fn integer(&mut self, limit: usize) -> Outcome<usize> {
        match self.word()?.parse() {
            Ok(integer) if integer < limit => Ok(integer),
            _ => self.refuse(format_args!("expected an integer below {limit}")),
        }
    }

    pub fn index(&mut self, limit: usize) -> Outcome<usize> {
        self.expect("[")?;
        let index = self.integer(limit)?;
        self.expect("]").map(|()| index)
    }

    /// 0 if there is none.
    pub fn optional_index(&mut self, limit: usize) -> Outcome<usize> {
        if self.is_at("[") { self.index(limit) } else { Ok(0) }
    }

    /// `[a]`, or `[a..b]` if that is allowed.
    pub fn range(&mut self, limit: usize, may_be_several: bool) -> Outcome<std::ops::Range<usize>> {
        self.expect("[")?;
        let first = self.integer(limit)?;
        let last = if may_be_several && self.accept("..") { self.integer(limit)? } else { first };
        if last < first {
            self.refuse(format_args!("the range runs backward"))
        } else {
            self.expect("]").map(|()| first..last + 1)
        }
    }

    /// Whether an optional sign is a minus.
    pub fn sign(&mut self) -> bool {
        !self.accept("+") && self.accept("-")
    }

    pub fn is_at_number(&self) -> bool {
        matches!(self.rest(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub fn number(&mut self) -> Outcome<f32> {
        let rest = self.rest();
        let digits = |from: usize| from + rest.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let mut length = digits(0);
        // In "1.x" the dot starts a swizzle.
        if matches!(rest[length..], [b'.', ..])
            && !matches!(rest[length..], [_, b'x' | b'y' | b'z' | b'w' | b'r' | b'g' | b'b' | b'a', ..])
        {
            length = digits(length + 1);
        }
        if let [b'e' | b'E', next, ..] = rest[length..] {
            length = digits(length + 1 + usize::from(b"+-".contains(&next)));
        }
        self.take(length).parse().or_else(|_| self.refuse(format_args!("expected a number")))
    }
}
