// Denkit for Windows. After this program come the Deno runtime and the payload, which the first start unpacks
// into the cache. It then runs them as its child, and does nothing else. The build writes launcher_values.h.
#include <stdint.h>
#include <stdio.h>
#include <windows.h>
#include <zlib.h>

typedef struct {
  const wchar_t *name;
  uint32_t bytes;
} File;

// A gzip stream of files, each as: length of the name, name in UTF-16, length of the content, content.
typedef struct {
  const wchar_t *folder;
  uint32_t offset;    // From the end of the program, which moves when a release puts its icon in.
  const File *checked;  // Ends with an empty entry.
} Part;

#include "launcher_values.h"

#define MOST_CHARACTERS 32768

static wchar_t self[MOST_CHARACTERS];
static const wchar_t *cache;
static const wchar_t *staging;
static HANDLE child;
// Started from an icon: there is no console to print on.
static BOOL is_unseen;

static wchar_t *formatted(const wchar_t *format, ...) {
  static wchar_t text[2 * MOST_CHARACTERS];
  va_list values;
  va_start(values, format);
  _vsnwprintf(text, ARRAYSIZE(text) - 1, format, values);
  va_end(values);
  return _wcsdup(text);
}

static const wchar_t *variable(const wchar_t *name) {
  const wchar_t *value = _wgetenv(name);
  return value && *value ? value : NULL;
}

static void show(const wchar_t *message) {
  static char utf8[4 * MOST_CHARACTERS];
  HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  DWORD count;
  if (is_unseen) MessageBoxW(NULL, message, wcsrchr(self, L'\\') + 1, MB_ICONERROR);
  else if (!WriteConsoleW(errors, message, wcslen(message), &count, NULL)) {
    count = WideCharToMultiByte(CP_UTF8, 0, message, wcslen(message), utf8, sizeof utf8, NULL, NULL);
    WriteFile(errors, utf8, count, &count, NULL);
  }
}

static void remove_tree(const wchar_t *path) {
  WIN32_FIND_DATAW entry;
  BOOL is_link = GetFileAttributesW(path) & FILE_ATTRIBUTE_REPARSE_POINT;
  HANDLE search = is_link ? INVALID_HANDLE_VALUE : FindFirstFileW(formatted(L"%ls\\*", path), &entry);
  if (search != INVALID_HANDLE_VALUE) {
    do {
      if (!wcscmp(entry.cFileName, L".") || !wcscmp(entry.cFileName, L"..")) continue;
      remove_tree(formatted(L"%ls\\%ls", path, entry.cFileName));
    } while (FindNextFileW(search, &entry));
    FindClose(search);
  }
  if (!DeleteFileW(path)) RemoveDirectoryW(path);
}

static void fail(const wchar_t *why, const wchar_t *fix) {
  if (staging) remove_tree(staging);
  show(formatted(L"Denkit cannot unpack itself into %ls\n  Why: %ls\n  Fix: %ls\n", cache, why, fix));
  ExitProcess(1);
}

static void fail_as_damaged(void) {
  fail(L"This file is incomplete or damaged, or the disk is full.", L"Download it again, or free 200 MB.");
}

// The same folder as cacheFolder() names.
static const wchar_t *cache_folder(void) {
  const wchar_t *home = variable(L"DENKIT_HOME");
  if (home) return _wfullpath(NULL, formatted(L"%ls\\cache", home), 0);
  const wchar_t *names[] = {L"LOCALAPPDATA", L"HOME", L"USERPROFILE", L"TEMP"};
  for (int i = 0; !home && i < ARRAYSIZE(names); i++) home = variable(names[i]);
  return _wfullpath(NULL, formatted(L"%ls\\denkit\\cache", home ? home : L"."), 0);
}

// With this prefix a path may be longer than 260 characters.
static wchar_t *in_cache(const wchar_t *name) {
  if (cache[0] == L'\\') return formatted(L"\\\\?\\UNC%ls\\%ls", cache + 1, name);
  return formatted(L"\\\\?\\%ls\\%ls", cache, name);
}

static void make_folders_above(wchar_t *path) {
  wchar_t *slash = wcsrchr(path, L'\\');
  if (!slash) return;
  *slash = 0;
  if (!CreateDirectoryW(path, NULL) && GetLastError() == ERROR_PATH_NOT_FOUND) {
    make_folders_above(path);
    CreateDirectoryW(path, NULL);
  }
  *slash = L'\\';
}

static BOOL is_whole(const Part *part) {
  WIN32_FILE_ATTRIBUTE_DATA info;
  for (const File *file = part->checked; file->name; file++) {
    const wchar_t *path = in_cache(formatted(L"%ls\\%ls", part->folder, file->name));
    if (!GetFileAttributesExW(path, GetFileExInfoStandard, &info) || info.nFileSizeLow != file->bytes) return FALSE;
  }
  return TRUE;
}

static IMAGE_NT_HEADERS *own_headers(void) {
  BYTE *image = (BYTE *)GetModuleHandleW(NULL);
  return (IMAGE_NT_HEADERS *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
}

static uint32_t end_of_program(void) {
  IMAGE_SECTION_HEADER *section = IMAGE_FIRST_SECTION(own_headers());
  uint32_t end = 0;
  for (int i = 0; i < own_headers()->FileHeader.NumberOfSections; i++, section++) {
    end = max(end, section->PointerToRawData + section->SizeOfRawData);
  }
  return end;
}

// FALSE where the stream has ended, with the right checksum, before the first byte.
static BOOL inflate_from(HANDLE source, z_stream *stream, void *bytes, uint32_t count) {
  static BYTE input[1 << 18];
  stream->next_out = bytes;
  stream->avail_out = count;
  while (stream->avail_out > 0) {
    DWORD read;
    if (stream->avail_in == 0 && ReadFile(source, input, sizeof input, &read, NULL)) {
      stream->next_in = input;
      stream->avail_in = read;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END && stream->avail_out == count) return FALSE;
    if (status != Z_OK && (status != Z_STREAM_END || stream->avail_out > 0)) fail_as_damaged();
  }
  return TRUE;
}

static void extract(const Part *part, const wchar_t *folder) {
  static BYTE block[1 << 20];
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_DELETE;
  HANDLE source = CreateFileW(self, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
  SetFilePointer(source, end_of_program() + part->offset, NULL, FILE_BEGIN);
  z_stream stream = {0};
  inflateInit2(&stream, 16 + MAX_WBITS);
  for (uint32_t count; inflate_from(source, &stream, &count, sizeof count);) {
    wchar_t name[MAX_PATH] = {0};
    if (count >= sizeof name - 1 || !inflate_from(source, &stream, name, count)) fail_as_damaged();
    // The checksum comes last, so a damaged name must not lead anywhere else meanwhile.
    if (wcsstr(name, L"..") || !inflate_from(source, &stream, &count, sizeof count)) fail_as_damaged();
    wchar_t *path = formatted(L"%ls\\%ls", folder, name);
    make_folders_above(path);
    HANDLE file = CreateFileW(path, GENERIC_WRITE, 0, NULL, CREATE_NEW, 0, NULL);
    BOOL is_written = file != INVALID_HANDLE_VALUE;
    for (DWORD size; is_written && count > 0; count -= size) {
      size = min(count, sizeof block);
      is_written = inflate_from(source, &stream, block, size) && WriteFile(file, block, size, &size, NULL);
    }
    FlushFileBuffers(file);
    CloseHandle(file);
    if (!is_written) fail_as_damaged();
  }
  inflateEnd(&stream);
  CloseHandle(source);
}

// A part is flushed and then renamed into place, so a power cut or a second start never meets half of one.
static void unpack(const Part *part) {
  if (is_whole(part)) return;
  wchar_t *lock_path = in_cache(L"unpacking.lock");
  make_folders_above(lock_path);
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
  HANDLE lock = CreateFileW(lock_path, GENERIC_WRITE, sharing, NULL, OPEN_ALWAYS, 0, NULL);
  if (lock == INVALID_HANDLE_VALUE) fail(L"The folder cannot be written.", L"Set DENKIT_HOME to a folder of your own.");
  LockFileEx(lock, LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &(OVERLAPPED){0});
  if (!is_whole(part)) {
    wchar_t *target = in_cache(part->folder);
    staging = in_cache(L"unpacking");
    remove_tree(staging);
    extract(part, staging);
    // What is left of a damaged copy is in the way, and V8's compiled code may have met the same fate.
    if (GetFileAttributesW(target) != INVALID_FILE_ATTRIBUTES) remove_tree(in_cache(L"deno"));
    remove_tree(target);
    // A virus scanner keeps new programs open for a moment.
    for (int tries = 0; tries < 100 && !MoveFileExW(staging, target, MOVEFILE_WRITE_THROUGH); tries++) Sleep(100);
    if (!is_whole(part)) fail(L"Another program holds its files.", L"End every Denkit, and try again.");
    staging = NULL;
  }
  CloseHandle(lock);
}

// All after the program's name, untouched, so that the child reads the quotes just as this program would.
static const wchar_t *own_arguments(void) {
  const wchar_t *line = GetCommandLineW();
  for (BOOL is_quoted = FALSE; *line && (is_quoted || *line > L' '); line++) is_quoted ^= *line == L'"';
  return line;
}

// The child shares the console and hears Ctrl+C itself. When the console closes, returning would end both.
static BOOL WINAPI leave_to_child(DWORD event) {
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) WaitForSingleObject(child, INFINITE);
  return TRUE;
}

static BOOL is_open(HANDLE handle) {
  return handle && GetFileType(handle) != FILE_TYPE_UNKNOWN;
}

static HANDLE scratch_file(void) {
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  wchar_t *path = in_cache(formatted(L"errors-%lu.txt", GetCurrentProcessId()));
  return CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, &inherited, CREATE_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE, NULL);
}

static void show_end_of(HANDLE file) {
  char utf8[1500];
  wchar_t text[sizeof utf8 + 1] = {0};
  DWORD count = min(GetFileSize(file, NULL), sizeof utf8);
  SetFilePointer(file, -(LONG)count, NULL, FILE_END);
  if (!ReadFile(file, utf8, count, &count, NULL)) return;
  if (MultiByteToWideChar(CP_UTF8, 0, utf8, count, text, sizeof utf8) > 0) show(text);
}

static void set_job_limits(HANDLE job, DWORD flags) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = flags};
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

int wmain(void) {
  GetModuleFileNameW(NULL, self, ARRAYSIZE(self));
  const DWORD kinds[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  HANDLE streams[3];
  for (int i = 0; i < 3; i++) streams[i] = GetStdHandle(kinds[i]);
  // A released app opens no console, but prints on that of a terminal that starts it.
  if (own_headers()->OptionalHeader.Subsystem == IMAGE_SUBSYSTEM_WINDOWS_GUI) AttachConsole(ATTACH_PARENT_PROCESS);
  for (int i = 0; i < 3; i++) {
    if (!is_open(streams[i])) streams[i] = GetStdHandle(kinds[i]);
    SetStdHandle(kinds[i], streams[i]);
    SetHandleInformation(streams[i], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }
  is_unseen = !is_open(streams[2]);

  cache = cache_folder();
  unpack(&RUNTIME);
  unpack(&PAYLOAD);

  if (is_unseen) {
    streams[1] = streams[2] = scratch_file();
    SetEnvironmentVariableW(L"NO_COLOR", L"1");
  }
  SetEnvironmentVariableW(L"DENKIT_LAUNCHED_AS", self);
  SetEnvironmentVariableW(L"DENO_DIR", formatted(L"%ls\\deno", cache));
  SetEnvironmentVariableW(L"DENO_NO_UPDATE_CHECK", L"1");
  wchar_t *runtime = formatted(L"%ls\\%ls\\deno.exe", cache, RUNTIME.folder);
  wchar_t *line = formatted(L"\"%ls\" run %ls \"%ls\\%ls\\code\\main.mjs\"%ls", runtime, DENO_FLAGS, cache,
                            PAYLOAD.folder, own_arguments());
  STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = streams[0], .hStdOutput = streams[1], .hStdError = streams[2]};
  // Without a console, the child gets a hidden one. The programs that it starts share it, so none flashes up.
  DWORD flags = CREATE_SUSPENDED | (GetConsoleCP() == 0 ? CREATE_NO_WINDOW : 0);
  PROCESS_INFORMATION process;
  if (!CreateProcessW(runtime, line, NULL, NULL, TRUE, flags, NULL, NULL, &startup, &process)) {
    fail(formatted(L"Its runtime does not start here (error %lu).", GetLastError()),
         L"Set DENKIT_HOME to a folder where programs may run.");
  }
  child = process.hProcess;
  SetConsoleCtrlHandler(leave_to_child, TRUE);

  // If this program is killed, all below it ends too. After an orderly end, a host in the background lives on.
  HANDLE job = CreateJobObjectW(NULL, NULL);
  set_job_limits(job, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_BREAKAWAY_OK);
  AssignProcessToJobObject(job, child);
  ResumeThread(process.hThread);
  // Windows cannot remove a folder that a process stands in, such as the one being uninstalled.
  SetCurrentDirectoryW(cache);
  WaitForSingleObject(child, INFINITE);
  set_job_limits(job, JOB_OBJECT_LIMIT_BREAKAWAY_OK);

  DWORD status = 1;
  GetExitCodeProcess(child, &status);
  if (status != 0 && is_unseen) show_end_of(streams[2]);
  return status;
}
