#include "probe/hooks/stubs.hpp"

#ifndef __x86_64__

bool lifeline::probe::prepare_stubs() { return false; }

#else

#include <cpuid.h>

// NOLINTNEXTLINE(readability-identifier-naming): the stub uses it by name.
extern "C" {
[[gnu::used]] bool lifeline_probe_has_xsave = false;
}

bool lifeline::probe::prepare_stubs() {
  std::array<unsigned, 4> answer{};
  __get_cpuid(1, answer.data(), &answer[1], &answer[2], &answer[3]);
  lifeline_probe_has_xsave = (answer[2] & bit_OSXSAVE) != 0;
  return true;
}

// A line may begin between a comparison and its jump, or amid a calculation in any register. So
// the line stub keeps the flags, and the state of x87, SSE, AVX and AVX-512.
asm(R"(
  .pushsection .text
  .globl lifeline_probe_line
  .type lifeline_probe_line, @function
lifeline_probe_line:
  .cfi_startproc
  pushq %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  movq %rsp, %rbp
  .cfi_def_cfa_register %rbp
  pushq %rax
  pushq %rcx
  pushq %rdx
  seto %al
  lahf
  incq %fs:lifeline_probe_line_counts@tpoff
  movl 8(%rbp), %ecx
  andl $0x3ffff, %ecx
  leaq lifeline_probe_quiet_lines(%rip), %rdx
  cmpb $0, (%rdx,%rcx)
  je 2f
1:
  addb $127, %al
  sahf
  popq %rdx
  popq %rcx
  popq %rax
  .cfi_remember_state
  popq %rbp
  .cfi_def_cfa %rsp, 8
  ret
  .cfi_restore_state
2:
  .irp register, rax, rsi, rdi, r8, r9, r10, r11
  pushq %\register
  .endr
  subq $2752, %rsp
  andq $-64, %rsp
  movq 8(%rbp), %rdi
  cmpb $0, lifeline_probe_has_xsave(%rip)
  je 3f
  .irp offset, 512, 520, 528, 536, 544, 552, 560, 568
  movq $0, \offset(%rsp)
  .endr
  movl $0xe7, %eax
  xorl %edx, %edx
  xsave (%rsp)
  call lifeline_probe_pass_line
  movl $0xe7, %eax
  xorl %edx, %edx
  xrstor (%rsp)
  jmp 4f
3:
  fxsave (%rsp)
  call lifeline_probe_pass_line
  fxrstor (%rsp)
4:
  leaq -80(%rbp), %rsp
  .irp register, r11, r10, r9, r8, rdi, rsi, rax
  popq %\register
  .endr
  jmp 1b
  .cfi_endproc
  .size lifeline_probe_line, .-lifeline_probe_line

  .globl lifeline_probe_arguments
  .type lifeline_probe_arguments, @function
lifeline_probe_arguments:
  .cfi_startproc
  pushq %rbp
  .cfi_def_cfa_offset 16
  .cfi_offset %rbp, -16
  movq %rsp, %rbp
  .cfi_def_cfa_register %rbp
  pushq %rax
  leaq 16(%rbp), %rax
  .irp register, rax, r9, r8, rcx, rdx, rsi, rdi
  pushq %\register
  .endr
  movq %rsp, %rsi
  subq $128, %rsp
  .irp number, 0, 1, 2, 3, 4, 5, 6, 7
  movups %xmm\number, \number*16(%rsp)
  .endr
  movl %r11d, %edi
  movq 8(%rbp), %rdx
  call lifeline_probe_pass_arguments
  .irp number, 0, 1, 2, 3, 4, 5, 6, 7
  movups \number*16(%rsp), %xmm\number
  .endr
  addq $128, %rsp
  .irp register, rdi, rsi, rdx, rcx, r8, r9, rax, rax
  popq %\register
  .endr
  popq %rbp
  .cfi_def_cfa %rsp, 8
  ret
  .cfi_endproc
  .size lifeline_probe_arguments, .-lifeline_probe_arguments
  .popsection
)");

#endif
