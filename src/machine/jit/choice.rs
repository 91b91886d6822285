//! Choice points, bindings and backtracking, as `machine/choice.rs` and `search.rs` have them.
//!
//! Only the depth-first search is here. Turns and choice points that are not fresh are left to those.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::emitter::{Emitter, FRAME, Source};
use super::exit::Exit;
use super::frames::push;
use super::layout::field::{self, open};
use super::update::bind;
use crate::machine::branch::Start;
use crate::machine::cell::{Ref, word};
use crate::machine::code::{FRAME_START, Guess, Leaf, LeafId, Pc, SiteId};

/// A guess with more new variables might not fit in the nursery's slack, and is left to the trap.
const MOST_VARIABLES: usize = 8;

/// `->fork` leaves a choice point with the node in `eax`, and gives its address in `rdx`. It also uses `ecx`.
pub fn fork_routine(emitter: &mut Emitter) {
    x64!(emitter
        ; ->fork:
        ; mov rcx, [rbp + field::STACK_END]; imul rdx, rcx, open::SIZE; add rdx, [rbp + field::STACK]
        ; inc rcx; mov [rbp + field::STACK_END], rcx
        ; mov [rdx + open::NODE], eax; mov [rdx + open::FRAME], r13d; mov [rdx + open::TOP], r14d
        ; mov DWORD [rdx + open::GUARDS], 0
        ; mov ecx, [rbp + field::BOUNDARY]; mov [rdx + open::OUTER], ecx
        ; mov ecx, [rbp + field::STAMP]; mov [rbp + field::BOUNDARY], ecx; mov [rdx + open::BOUNDARY], ecx
        // Both counts stop at their greatest value.
        ; add ecx, 1; sbb ecx, 0; mov [rbp + field::STAMP], ecx
        ; movzx ecx, WORD [rbp + field::FORKS]; add cx, 1; sbb cx, 0
        ; mov [rbp + field::FORKS], cx; mov [rdx + open::FORKS], cx
        ; mov ecx, [rbp + field::TRAIL]; mov [rdx + open::TRAIL], ecx
        ; mov rcx, [rbp + field::TRAILED]; mov [rdx + open::TRAILED], rcx
        ; mov ecx, [rbp + field::CHOICES]; mov [rdx + open::CHOICES], ecx
        ; movzx ecx, BYTE [rbp + field::IS_WOKEN]; mov [rdx + open::IS_WOKEN], cl
        ; mov rcx, [rbp + field::GRANTED]; sub rcx, [rbp + field::ELSEWHERE]; sub rcx, r12
        ; inc rcx; mov [rdx + open::LENGTH], rcx
        ; ret
    );
}

/// `->fail` goes back to the latest choice point, and on to its `retry` with its address in `rdx`.
pub fn fail_routine(emitter: &mut Emitter) {
    let trap = emitter.defer(|emitter| emitter.leave(Exit::Fail));
    x64!(emitter; .align 16; ->fail:; test r12, r12; jle =>trap);
    unless_free_to_change(emitter, trap);
    x64!(emitter
        ; mov rcx, [rbp + field::STACK_END]; cmp rcx, [rbp + field::STACK_FRESH]; jbe =>trap
        ; dec rcx; imul rdx, rcx, open::SIZE; add rdx, [rbp + field::STACK]
        ; mov r8, [rdx + open::RETRY]; test r8, r8; jz =>trap
        ; dec r12
        // As `trail::undo`. No collection has come between, so an old node is remembered if it ever had to be.
        ; mov eax, [rbp + field::TRAIL]; mov edi, [rdx + open::TRAIL]; cmp eax, edi; je >undone
        ; undo:
        ; mov esi, [r15 + rax * 4 + 8]; mov ecx, [r15 + rax * 4 + 12]; mov r9d, [r15 + rax * 4 + 16]
        ; and ecx, i32::MAX; mov [r15 + rsi * 4], ecx; mov [r15 + rsi * 4 + 4], r9d
        ; mov eax, [r15 + rax * 4 + 4]; cmp eax, edi; jne <undo
        ; undone:
        ; mov [rbp + field::TRAIL], edi; mov r13d, [rdx + open::FRAME]; mov r14d, [rdx + open::TOP]
        ; mov rcx, [rdx + open::TRAILED]; mov [rbp + field::TRAILED], rcx
        ; mov ecx, [rdx + open::CHOICES]; mov [rbp + field::CHOICES], ecx
        ; movzx ecx, WORD [rdx + open::FORKS]; mov [rbp + field::FORKS], cx
        ; movzx ecx, BYTE [rdx + open::IS_WOKEN]; mov [rbp + field::IS_WOKEN], cl
        ; mov rcx, [rbp + field::GRANTED]; sub rcx, r12; sub rcx, [rdx + open::LENGTH]
        ; mov [rbp + field::ELSEWHERE], rcx
        ; jmp r8
    );
}

/// Goes to `trap` in a guard that is evaluated ahead, or if it is time to collect.
fn unless_free_to_change(emitter: &mut Emitter, trap: DynamicLabel) {
    x64!(emitter; cmp DWORD [rbp + field::GUARDS], 0; jne =>trap; cmp r14d, [rbp + field::LIMIT]; ja =>trap);
}

/// The same, and if the variable in `eax` is outside of a set function. Uses `ecx`.
pub fn unless_free_to_bind(emitter: &mut Emitter, trap: DynamicLabel) {
    unless_free_to_change(emitter, trap);
    x64!(emitter; mov ecx, [r15 + rax * 4 + 4]; cmp ecx, [rbp + field::BARRIER]; jbe =>trap);
}

/// Goes to `trap` during a turn, which pays for its choice points, or if the stack must grow. Uses `ecx`.
fn unless_free_to_fork(emitter: &mut Emitter, trap: DynamicLabel) {
    x64!(emitter
        ; cmp BYTE [rbp + field::IS_IN_TURN], 0; jne =>trap
        ; mov rcx, [rbp + field::STACK_END]; cmp rcx, [rbp + field::STACK_ROOM]; jae =>trap
    );
}

pub fn count_choice(emitter: &mut Emitter) {
    if emitter.semantics.is_by_name {
        x64!(emitter; inc DWORD [rbp + field::CHOICES]; or DWORD [rbp + field::CHOICES], Ref::IMMEDIATE as i32);
    }
}

/// The alternatives of one kind of choice point, after the first.
struct Alternatives {
    /// The first two words of their `Start`.
    start: [u32; 2],
    retries: Vec<DynamicLabel>,
}

impl Alternatives {
    fn new(emitter: &mut Emitter, start: [u32; 2], count: usize) -> Self {
        let retries = (0..count).map(|_| emitter.out.new_dynamic_label());
        Self {
            start,
            retries: retries.collect(),
        }
    }

    /// Leaves a choice point for the second and later ones, with the node in `eax`.
    fn fork(&self, emitter: &mut Emitter) {
        let [variant, id] = self.start.map(u32::cast_signed);
        x64!(emitter; call ->fork; mov DWORD [rdx + open::START], variant; mov DWORD [rdx + open::START + 4], id);
        self.offer(emitter, 1);
    }

    fn offer(&self, emitter: &mut Emitter, at: usize) {
        let retry = self.retries[at];
        x64!(emitter
            ; mov DWORD [rdx + open::START + 8], word(at).cast_signed()
            ; lea rcx, [=>retry]; mov [rdx + open::RETRY], rcx
        );
    }

    /// Where backtracking comes for one of them. The choice point stays for the next, if there is one.
    fn retry(&self, emitter: &mut Emitter, at: usize) {
        let retry = self.retries[at];
        x64!(emitter; =>retry);
        if at + 1 < self.retries.len() {
            self.reopen(emitter, at + 1);
        } else {
            close(emitter);
        }
    }

    fn reopen(&self, emitter: &mut Emitter, at: usize) {
        self.offer(emitter, at);
        x64!(emitter; inc QWORD [rdx + open::LENGTH]; mov ecx, [rdx + open::BOUNDARY]; mov [rbp + field::BOUNDARY], ecx);
    }
}

/// The last alternative of the choice point in `rdx` is taken.
fn close(emitter: &mut Emitter) {
    x64!(emitter; dec QWORD [rbp + field::STACK_END]; mov ecx, [rdx + open::OUTER]; mov [rbp + field::BOUNDARY], ecx);
}

/// Leaves a choice point among the rules of a leaf, with `eax` as its node.
fn fork_rules(emitter: &mut Emitter, id: LeafId, trap: DynamicLabel) -> Alternatives {
    let leaf = emitter.code.leaf(id);
    let rules = Alternatives::new(emitter, [Start::RULE, id.0], leaf.rules.len());
    unless_free_to_change(emitter, trap);
    unless_free_to_fork(emitter, trap);
    count_choice(emitter);
    push(emitter, leaf.resume);
    rules.fork(emitter);
    rules
}

/// Pops the leaf's frame, and goes to a rule. The first finds the registers as they were.
fn take_rule(emitter: &mut Emitter, leaf: &Leaf, at: usize) {
    let code = emitter.code;
    if at > 0 {
        emitter.unpack(FRAME, FRAME_START, code.registers(code.saved(leaf.resume)));
    }
    let target = emitter.start(leaf.rules[at].0);
    x64!(emitter; mov r13d, [r15 + r13 * 4 + 4]; jmp =>target);
}

/// Takes each rule of a leaf without guards in turn.
pub fn choose(emitter: &mut Emitter, pc: Pc, id: LeafId) {
    let leaf = emitter.code.leaf(id);
    let trap = emitter.defer(move |emitter| emitter.leave_at(Exit::Instruction, pc));
    x64!(emitter; mov eax, Ref::NONE.0.cast_signed());
    let rules = fork_rules(emitter, id, trap);
    take_rule(emitter, leaf, 0);
    for at in 1..leaf.rules.len() {
        rules.retry(emitter, at);
        take_rule(emitter, leaf, at);
    }
}

/// Takes in turn the rules whose bits are set in the immediate in `eax`. There are at least two.
pub fn choose_among(emitter: &mut Emitter, id: LeafId, trap: DynamicLabel) {
    let leaf = emitter.code.leaf(id);
    let rules = fork_rules(emitter, id, trap);
    // The first is taken as if backtracking had come to it, which counts a step.
    x64!(emitter; dec QWORD [rdx + open::LENGTH]);
    for (at, &retry) in rules.retries.iter().enumerate() {
        x64!(emitter; test eax, 1 << at; jnz =>retry);
    }
    for (at, &retry) in rules.retries.iter().enumerate() {
        x64!(emitter; =>retry);
        for later in at + 1..leaf.rules.len() {
            x64!(emitter; test DWORD [rdx + open::NODE], 1 << later; jz >passed);
            rules.reopen(emitter, later);
            x64!(emitter; jmp >chosen; passed:);
        }
        close(emitter);
        x64!(emitter; chosen:);
        take_rule(emitter, leaf, at);
    }
}

/// Binds the variable in `eax` to each guess of a site in turn, and gives that to the frame of `resume`.
pub fn narrow(emitter: &mut Emitter, id: SiteId, resume: Pc, trap: DynamicLabel) {
    let guesses = &emitter.code.site(id).guesses;
    let is_large =
        |guess: &Guess| matches!(guess, Guess::Pattern(_, names) if names.len() > MOST_VARIABLES);
    if guesses.is_empty() || guesses.iter().any(is_large) {
        return x64!(emitter; jmp =>trap);
    }
    let alternatives = Alternatives::new(emitter, [Start::GUESS, id.0], guesses.len());
    unless_free_to_bind(emitter, trap);
    if guesses.len() > 1 {
        unless_free_to_fork(emitter, trap);
    }
    push(emitter, resume);
    if guesses.len() > 1 {
        alternatives.fork(emitter);
    }
    let resume = emitter.start(resume);
    let built = emitter.defer(move |emitter| bind(emitter, resume));
    // The machine's registers are in the frame.
    x64!(emitter; mov r9d, eax);
    for (at, guess) in guesses.iter().enumerate() {
        if at > 0 {
            alternatives.retry(emitter, at);
            x64!(emitter; mov r9d, [rdx + open::NODE]);
        }
        build(emitter, guess);
        x64!(emitter; mov edx, r9d; jmp =>built);
    }
}

/// Puts a guess in `eax`.
fn build(emitter: &mut Emitter, guess: &Guess) {
    let (header, names) = match guess {
        Guess::Constant(node) => return x64!(emitter; mov eax, node.0.cast_signed()),
        Guess::Pattern(header, names) => (*header, names),
    };
    emitter.write(&[header.into()]);
    x64!(emitter; mov eax, r14d; add r14d, word(1 + names.len()).cast_signed());
    for (&name, at) in names.iter().zip(1i32..) {
        emitter.write(&[name.into(), Source::Field(field::STAMP)]);
        x64!(emitter; mov [r15 + rax * 4 + 4 * at], r14d; add r14d, 2);
    }
}
