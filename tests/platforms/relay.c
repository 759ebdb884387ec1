// Stands in for ssh.exe and for msedge.exe under Wine. It hands its arguments and its pipes to the test on
// loopback, which runs the real Linux program. Like Chromium, it takes the DevTools pipes as files 3 and 4.
#include <io.h>
#include <stdint.h>
#include <winsock2.h>
#include <windows.h>

static SOCKET test;

static void send_counted(const void *bytes, uint32_t count) {
  send(test, (char *)&count, sizeof count, 0);
  send(test, bytes, count, 0);
}

static DWORD WINAPI send_input(HANDLE input) {
  static char bytes[65536];
  for (DWORD count; ReadFile(input, bytes, sizeof bytes, &count, NULL) && count > 0;) send_counted(bytes, count);
  return shutdown(test, SD_SEND);
}

int wmain(int count, wchar_t **words) {
  WSAStartup(MAKEWORD(2, 2), &(WSADATA){0});
  test = socket(AF_INET, SOCK_STREAM, 0);
  struct sockaddr_in address = {AF_INET, htons(atoi(getenv("RELAY_PORT"))), {.S_un.S_addr = htonl(INADDR_LOOPBACK)}};
  if (connect(test, (struct sockaddr *)&address, sizeof address)) return 255;
  setsockopt(test, IPPROTO_TCP, TCP_NODELAY, (char *)&(BOOL){TRUE}, sizeof(BOOL));
  BOOL is_browser = FALSE;
  send(test, (char *)&count, 4, 0);
  for (int i = 0; i < count; i++) {
    is_browser |= !wcscmp(words[i], L"--remote-debugging-pipe");
    send_counted(words[i], wcslen(words[i]) * 2);
  }
  CreateThread(NULL, 0, send_input, (HANDLE)_get_osfhandle(is_browser ? 3 : 0), 0, NULL);
  // Each frame is a file's number and a length, then the bytes. For file 0, the length is the exit status.
  for (uint32_t head[2]; recv(test, (char *)head, sizeof head, MSG_WAITALL) == sizeof head;) {
    if (head[0] == 0) ExitProcess(head[1]);
    char *bytes = malloc(head[1]);
    DWORD written;
    recv(test, bytes, head[1], MSG_WAITALL);
    WriteFile((HANDLE)_get_osfhandle(is_browser && head[0] == 1 ? 4 : head[0]), bytes, head[1], &written, NULL);
    free(bytes);
  }
  ExitProcess(255);
}
