/* The kernel's tests as a user program: "cases NAME" runs one. It exits with 0, or with the line
   of the first expectation that failed. */
#include "stdio.h"
#include "stdlib.h"
#include "string.h"
#include "syscall.h"

#define EXPECT(condition) \
  if (!(condition)) Exit(__LINE__)
#define CASE(name) if (strcmp(argv[1], name) == 0)
#define WILD ((char *)0x7fff0000)

int main(int argc, char **argv);

char buffer[700];
int initialised[64] = {1, 2, 3};
static char *self;

static int start(char *name, char *argument) { return ExecV(argument ? 3 : 2, (char *[]){self, name, argument}); }

static int call(int number) {
  register int value __asm__("$2") = number;
  __asm__ volatile("syscall" : "+r"(value) : : "memory");
  return value;
}

static void processes(void) {
  int child = start("exit", "42");
  EXPECT(child == 2 && Join(child) == 42);
  EXPECT(Join(child) == ECHILD && Join(1) == ECHILD && Join(99) == ECHILD && Join(-1) == ECHILD);
  child = start("exit", "-7");
  ThreadYield();
  EXPECT(Join(child) == -7);
  EXPECT(Join(start("wild", 0)) == -1);
  EXPECT(Join(Exec("sparse")) == 0);
  EXPECT(Exec("nothing") == ENOENT && Exec("") == ENOENT && Exec(WILD) == EFAULT);
  EXPECT(Exec("cases.c") == ENOEXEC);
  EXPECT(ExecV(0, &self) == EINVAL && ExecV(1000, &self) == E2BIG && ExecV(1, (char **)WILD) == EFAULT);
  EXPECT(ExecV(2, (char *[]){self, WILD}) == EFAULT);
  memset(buffer, 'x', 250);
  EXPECT(ExecV(4, (char *[]){self, buffer, buffer, buffer}) == E2BIG);
  memset(buffer, 'x', 300);
  EXPECT(Exec(buffer) == ENAMETOOLONG);
  EXPECT(Add(40, 2) == 42 && ThreadFork(0) == ENOSYS && call(999) == ENOSYS && call(-1) == ENOSYS);
}

static void files(void) {
  EXPECT(Open("f") == ENOENT && Remove("f") == ENOENT && Create("") == EINVAL && Create(WILD) == EFAULT);
  EXPECT(Create("f") == 1);
  int file = Open("f"), other = Open("f");
  EXPECT(file == 2 && other == 3);
  for (int i = 0; i < 600; i++) buffer[i] = i % 101;
  EXPECT(Write(buffer, 600, file) == 600);
  memset(buffer, 0, sizeof buffer);
  EXPECT(Read(buffer + 33, 650, other) == 600 && Read(buffer, 1, other) == 0);
  for (int i = 0; i < 600; i++) EXPECT(buffer[33 + i] == i % 101);
  EXPECT(Seek(610, file) == 610 && Write("z", 1, file) == 1);
  EXPECT(Read(buffer, 20, other) == 11 && buffer[9] == 0 && buffer[10] == 'z');
  EXPECT(Seek(-1, file) == EINVAL && Seek(0, 9) == EBADF && Read(buffer, -1, file) == EINVAL);
  EXPECT(Read(WILD, 1, file) == EFAULT && Read((char *)main, 4, file) == EFAULT);
  EXPECT(Write(WILD, 1, file) == EFAULT && Write(buffer, 1 << 30, file) == EFAULT);
  EXPECT(Seek(1 << 30, file) > 0 && Write("z", 1, file) == EFBIG);
  EXPECT(Read(buffer, 1, ConsoleOutput) == EBADF && Write(buffer, 1, ConsoleInput) == EBADF);
  EXPECT(Remove("f") == 1 && Open("f") == ENOENT);
  EXPECT(Seek(1, other) == 1 && Read(buffer, 1, other) == 1 && buffer[0] == 1);
  EXPECT(Close(file) == 1 && Close(file) == EBADF && Close(other) == 1 && Create("g") == 1);
  int opened = 0;
  while ((file = Open("g")) > 0) opened++;
  EXPECT(opened == 256 && file == EMFILE);
}

static void regions(void) {
  int page = GetPageSize();
  EXPECT(!SharedMemOpen("r", 0) && !SharedMemOpen(WILD, 8) && !SharedMemOpen("", 8));
  EXPECT(!SharedMemOpen("r", 0xffffffff));
  memset(buffer, 'x', 300);
  EXPECT(!SharedMemOpen(buffer, 8));
  EXPECT(SharedMemClose("r") == ENOENT && SharedMemClose(WILD) == EINVAL);
  int *words = SharedMemOpen("r", 1000);
  EXPECT(words && (int)words % page == 0 && (char *)words > (char *)&page);
  EXPECT(SharedMemOpen("r", 1000) == words && !SharedMemOpen("r", 999));
  for (int i = 0; i < 250; i++) {
    EXPECT(words[i] == 0);
    words[i] = i;
  }
  EXPECT(Join(start("double", 0)) == 0);
  for (int i = 0; i < 250; i++) EXPECT(words[i] == 2 * i);
  EXPECT(SharedMemClose("r") == 0 && SharedMemClose("r") == ENOENT && SharedMemClose("pad") == ENOENT);
  words = SharedMemOpen("r", 2000);
  EXPECT(words && words[1] == 0 && words[499] == 0);
}

/* Maps the parent's region at another address, and exits without closing anything. */
static void double_region(void) {
  EXPECT(SharedMemClose("r") == EINVAL && SharedMemOpen("pad", 1));
  int *words = SharedMemOpen("r", 1000);
  for (int i = 0; i < 250; i++) words[i] *= 2;
}

static void counters(void) {
  for (int i = 0; i < 64; i++) initialised[i] += i;
  char *pages = SharedMemOpen("r", 12 * GetPageSize());
  for (int i = 0; i < 36; i++) pages[i % 12 * GetPageSize()]++;
  EXPECT(initialised[2] == 5 && initialised[63] == 63);
  printf("%d %d %d", GetNumPages(), GetNumTLBEntries(), GetPageSize());
}

static void formatting(void) {
  volatile long long big = -1234567890123456789LL, small = 1000003;
  printf("%d|%5d|%-5d|%05d|%u|%x|%X|%o|%c|%s|%3s|%%|%p|", -2147483647 - 1, 42, 42, -42, -1, 255, 255, 8, 'c', "text", "a", (void *)16);
  printf("%lld %lld %llu %llu %llx\n", big / small, big % small, (unsigned long long)big / small, (unsigned long long)big % small, big);
}

static int recurse(int depth) {
  volatile int frame[16];
  frame[0] = depth;
  return depth ? recurse(depth - 1) + frame[0] : 0;
}

int main(int argc, char **argv) {
  self = argv[0];
  EXPECT(argc > 1 && argv[argc] == 0);
  CASE("processes") processes();
  else CASE("files") files();
  else CASE("regions") regions();
  else CASE("double") double_region();
  else CASE("counters") counters();
  else CASE("formatting") formatting();
  else CASE("exit") return atoi(argv[2]);
  else CASE("call") return call(atoi(argv[2]));
  else CASE("halt") Halt();
  else CASE("join") return Join(atoi(argv[2]));
  else CASE("exec") return (argc = Exec(argv[2])) < 0 ? argc : Join(argc);
  else CASE("open") return Open(argv[2]);
  else CASE("create") return Create(argv[2]) < 0 ? Create(argv[2]) : Write("made", 4, Open(argv[2]));
  else CASE("remove") return Remove(argv[2]);
  else CASE("echo") for (int size; (size = Read(buffer, 4, ConsoleInput)) > 0; putchar('|')) Write(buffer, size, ConsoleOutput);
  else CASE("speak") for (int i = 0; i < 3; i++, ThreadYield()) putchar(argv[2][0]);
  else CASE("wild") SharedMemOpen("r", 500), Create("f"), Open("f"), *(volatile char *)WILD = 1;
  else CASE("misaligned") return *(volatile int *)(((int)buffer & ~3) + 4 + argc - 1);
  else CASE("code") *(volatile int *)main = 0;
  else CASE("constant") *(volatile char *)"text" = 0;
  else CASE("closed") self = SharedMemOpen("r", 4), *self = 1, SharedMemClose("r"), argc = *(volatile char *)self;
  else CASE("illegal") __asm__ volatile(".word 0xfc000000");
  else CASE("overflow") __asm__ volatile("lui $2, 0x7fff; add $2, $2, $2" : : : "$2");
  else CASE("divide") return 100 / (argc - 2);
  else CASE("overrun") for (volatile char *at = (char *)argv;; at++) (void)*at;
  else CASE("recurse") return recurse(atoi(argv[2])) < 0;
  else CASE("forever") for (;;) continue;
  else CASE("flood") for (;;) Write(buffer, sizeof buffer, ConsoleOutput);
  else return __LINE__;
  return 0;
}
