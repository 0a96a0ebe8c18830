//! The grammar.

use tantivy::query_grammar::{self, UserInputAst, UserInputLeaf};
use tantivy::schema::{Field, Schema, Type};

use super::limits;
use super::signs::{self, KEYWORDS, QUOTES, boost_len, digits, parenthesis_len};
use super::tree::{Literal, Role, Tree};
use crate::search::error::QueryError;
use crate::search::field::HanField;

/// The most parentheses that may be open at once.
pub(in crate::search) const MAX_DEPTH: usize = 32;

/// What the meaning of a query depends on.
pub(in crate::search) struct Grammar<'a> {
    pub schema: &'a Schema,
    /// The fields that it may name. `None` allows all.
    pub allowed_fields: Option<&'a [Field]>,
    /// The role of what stands between spaces.
    pub unsigned: Role,
    /// Whether more may yet be typed at its end.
    pub is_unfinished: bool,
}

pub(in crate::search) fn read(query: &str, grammar: &Grammar) -> Result<Tree, QueryError> {
    let tree =
        Reader { length: query.len(), rest: query, depth: 0, grammar }.group(&Scope::default())?;
    limits::check(&tree).and(Ok(tree))
}

struct Reader<'a> {
    /// That of the whole query.
    length: usize,
    rest: &'a str,
    /// The parentheses that are open.
    depth: usize,
    grammar: &'a Grammar<'a>,
}

/// The field that operands are searched in.
#[derive(Default)]
struct Scope {
    field: Option<String>,
    /// Whether it takes ranges and sets. In a text, `[公告]` and `<b>` are just that.
    is_ordinary: bool,
}

/// An operand, after the role that its sign gives it.
type Signed = (Option<Role>, Tree);

/// Operands with operators between them: the sides of `OR`, each being the sides of `AND`.
type Chain = Vec<Vec<Signed>>;

impl<'a> Reader<'a> {
    /// Reads operands and operators, up to a closing parenthesis or the end.
    fn group(&mut self, scope: &Scope) -> Result<Tree, QueryError> {
        let mut chains: Vec<Chain> = Vec::new();
        let mut keywords = Vec::new();
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.depth > 0 && self.eat(')') {
                break;
            }
            if let Some(keyword) = self.keyword() {
                keywords.push(keyword);
                continue;
            }
            let negations = keywords.iter().filter(|&&keyword| keyword == "NOT").count();
            let sign = match (self.sign(), negations % 2 == 1) {
                (sign, false) => sign,
                (Some(Role::Excluded), true) => None,
                (_, true) => Some(Role::Excluded),
            };
            let operand = (sign, self.operand(scope)?);
            match (keywords.drain(..).rfind(|&keyword| keyword != "NOT"), chains.last_mut()) {
                (Some(operator), Some(chain)) => match chain.last_mut() {
                    Some(side) if operator == "AND" => side.push(operand),
                    _ => chain.push(vec![operand]),
                },
                _ => chains.push(vec![vec![operand]]),
            }
        }
        if chains.is_empty() {
            // Operators with nothing to work on are words.
            return Ok(Tree::Literal(scope.literal(keywords.join(" "))));
        }
        Ok(Tree::Group(chains.into_iter().map(|chain| self.member(chain)).collect()))
    }

    fn member(&self, mut chain: Chain) -> (Role, Tree) {
        let (sign, tree) = if chain.len() == 1 {
            conjunction(chain.remove(0))
        } else {
            let side = |(sign, tree)| match sign {
                Some(Role::Excluded) => (Role::Optional, Tree::Group(vec![(Role::Excluded, tree)])),
                _ => (sign.unwrap_or(Role::Optional), tree),
            };
            (None, Tree::Group(chain.into_iter().map(conjunction).map(side).collect()))
        };
        (sign.unwrap_or(self.grammar.unsigned), tree)
    }

    fn operand(&mut self, scope: &Scope) -> Result<Tree, QueryError> {
        let own_scope = self.attempt(Self::field);
        let scope = own_scope.as_ref().unwrap_or(scope);
        let operand = if !signs::starts_with_label(self.rest) && self.eat('(') {
            if self.depth == MAX_DEPTH {
                return Err(QueryError::TooDeep { limit: MAX_DEPTH });
            }
            self.depth += 1;
            let group = self.group(scope)?;
            self.depth -= 1;
            group
        } else {
            (self.attempt(|reader| reader.range_or_set(scope)))
                .or_else(|| self.attempt(|reader| reader.phrase(scope)))
                .unwrap_or_else(|| self.chunk(scope))
        };
        Ok(match boost_len(self.rest).and_then(|len| self.take(len)[1..].parse().ok()) {
            Some(boost) => Tree::Boost(Box::new(operand), boost),
            None => operand,
        })
    }

    fn keyword(&mut self) -> Option<&'a str> {
        let keyword = KEYWORDS.into_iter().find(|word| self.rest.starts_with(word))?;
        let ends_it =
            |c: char| c.is_whitespace() || matches!(c, '(' | ')') || signs::opens_quote(c);
        let is_whole = self.rest[keyword.len()..].chars().next().is_none_or(ends_it);
        is_whole.then(|| self.take(keyword.len()))
    }

    /// `+` or `-`, unless it stands alone, starts something like `--help`, or is one of a pair.
    fn sign(&mut self) -> Option<Role> {
        let is_sign = |c| matches!(c, '+' | '-');
        let operand = self.rest.strip_prefix(is_sign)?;
        let role = if self.rest.starts_with('+') { Role::Required } else { Role::Excluded };
        let has_operand = operand.starts_with(|c: char| !c.is_whitespace() && !is_sign(c));
        let is_text = match role {
            _ if !has_operand => true,
            Role::Excluded => signs::has_closing_hyphen(operand, self.grammar.is_unfinished),
            _ => signs::starts_with_country_code(operand),
        };
        (!is_text).then(|| self.take(1)).and(Some(role))
    }

    /// `name:`, if such a field can be searched, may be named, and something follows.
    fn field(&mut self) -> Option<Scope> {
        let name = self.text_until(|c| c.is_whitespace() || matches!(c, ':' | '(' | ')'));
        self.rest = self.rest.strip_prefix(':')?.trim_start();
        let Grammar { schema, allowed_fields, .. } = self.grammar;
        let (field, path) = schema.find_field(&name)?;
        if allowed_fields.is_some_and(|allowed| !allowed.contains(&field)) {
            return None;
        }
        let entry = schema.get_field_entry(field);
        // tantivy ends a path with NUL, and indexes no key that has one.
        let is_json = entry.field_type().value_type() == Type::Json;
        let has_path = path.is_empty() || is_json && !path.contains('\0');
        let has_operand = self.rest.starts_with(|c| c != ')');
        (has_path && has_operand && (entry.is_indexed() || entry.is_fast())).then(|| Scope {
            is_ordinary: HanField::find(schema, field).is_none(),
            field: Some(name),
        })
    }

    /// `[a TO b]`, `>=a` or `IN [a b]`, as tantivy's grammar judges.
    fn range_or_set(&mut self, scope: &Scope) -> Option<Tree> {
        let rest = Some(self.rest).filter(|_| scope.is_ordinary)?;
        let is_set = rest.strip_prefix("IN").is_some_and(|set| set.trim_start().starts_with('['));
        let len = if is_set || rest.starts_with(['[', '{']) {
            rest.find([']', '}'])? + 1
        } else {
            let bound = rest.strip_prefix(['<', '>'])?.trim_start_matches('=').trim_start();
            let after = bound.trim_start_matches(|c: char| !c.is_whitespace() && !"()".contains(c));
            rest.len() - after.len()
        };
        let text = self.take(len).replace(char::is_whitespace, " ");
        // That grammar recurses at each parenthesis.
        if text.matches('(').count() > MAX_DEPTH {
            return None;
        }
        let UserInputAst::Leaf(leaf) = query_grammar::parse_query(&format!("f:{text}")).ok()?
        else {
            return None;
        };
        let field = scope.field.clone();
        Some(Tree::Condition(match *leaf {
            UserInputLeaf::Range { lower, upper, .. } => {
                UserInputLeaf::Range { field, lower, upper }
            }
            UserInputLeaf::Set { elements, .. } => UserInputLeaf::Set { field, elements },
            _ => return None,
        }))
    }

    /// Quoted text, with its `*` or `~2`. A quote that is never closed is punctuation.
    fn phrase(&mut self, scope: &Scope) -> Option<Tree> {
        let (_, close) = QUOTES.into_iter().find(|&(open, _)| self.eat(open))?;
        self.rest.find(close)?;
        let text = self.text_until(|c| c == close);
        self.rest = self.rest.strip_prefix(close)?;
        let mut literal = Literal { is_quoted: true, ..scope.literal(text) };
        match self.rest.strip_prefix('~').map_or("", digits) {
            "" => literal.is_prefix = self.eat('*'),
            slop => literal.slop = self.take(1 + slop.len())[1..].parse().unwrap_or(u32::MAX),
        }
        Some(Tree::Literal(literal))
    }

    /// Unquoted text, up to white space, a boost or the parenthesis of a group.
    fn chunk(&mut self, scope: &Scope) -> Tree {
        let (start, mut text) = (self.rest, String::new());
        loop {
            text += &self.text_until(|c| c.is_whitespace() || matches!(c, '(' | ')' | '^'));
            let len = match self.rest.chars().next() {
                Some('(') => parenthesis_len(self.rest),
                Some(')') if self.depth == 0 => Some(1),
                Some('^') if text.is_empty() || boost_len(self.rest).is_none() => Some(1),
                _ => None,
            };
            let Some(len) = len else { break };
            text += self.take(len);
        }
        let before_star = start[..start.len() - self.rest.len()].strip_suffix('*');
        let is_unescaped =
            |text: &str| (text.len() - text.trim_end_matches('\\').len()).is_multiple_of(2);
        match (before_star, scope.field.clone()) {
            (Some(""), None) => Tree::Everything,
            (Some(""), Some(field)) => Tree::Condition(UserInputLeaf::Exists { field }),
            _ => {
                let is_prefix = before_star.is_some_and(is_unescaped);
                let bytes = self.length - start.len()..self.length - self.rest.len();
                Tree::Literal(Literal { is_prefix, bytes, ..scope.literal(text) })
            }
        }
    }

    /// Reads up to a character that is not escaped.
    fn text_until(&mut self, is_end: impl Fn(char) -> bool) -> String {
        let mut text = String::new();
        loop {
            let escaped = self.rest.strip_prefix('\\').unwrap_or_default();
            let is_escaped = escaped.starts_with(signs::is_escapable);
            self.take(is_escaped.into());
            match self.rest.chars().next() {
                Some(c) if is_escaped || !is_end(c) => text += self.take(c.len_utf8()),
                _ => return text,
            }
        }
    }

    /// Runs `read`, and goes back to where it began if it finds nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.rest;
        let found = read(self);
        if found.is_none() {
            self.rest = start;
        }
        found
    }

    fn eat(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).inspect(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        taken
    }
}

impl Scope {
    fn literal(&self, text: String) -> Literal {
        Literal { field: self.field.clone(), text, ..Literal::default() }
    }
}

fn conjunction(mut operands: Vec<Signed>) -> Signed {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let member = |(sign, tree): Signed| (sign.unwrap_or(Role::Required), tree);
    (None, Tree::Group(operands.into_iter().map(member).collect()))
}
