// The few things that we ask of MPI, as functions of plain integers and pointers, since handles differ between MPIs.
// Nothing blocks but momentforge_wait, and it also listens for an alarm from a rank that has failed.
#include <mpi.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { DATA_TAG, ALARM_TAG };
enum { SPINS = 200, YIELDS = 20000, NAP_MICROSECONDS = 100, PARTING_SECONDS = 10 };

static MPI_Request *requests;
static int pending, capacity, exit_status;

static MPI_Request *new_request(void) {
  if (pending == capacity) requests = realloc(requests, (capacity = 2 * capacity + 16) * sizeof *requests);
  if (!requests) MPI_Abort(MPI_COMM_WORLD, 1);
  return &requests[pending++];
}

// Gives the rank, the number of ranks, and the number of them on this machine.
void momentforge_join(int *facts) {
  int provided;
  MPI_Comm machine;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &facts[0]);
  MPI_Comm_size(MPI_COMM_WORLD, &facts[1]);
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &facts[2]);
  MPI_Comm_free(&machine);
}

// Counts are in words of 4 bytes, which lets a message reach 8 GiB.
void momentforge_send(const void *words, int count, int rank) {
  MPI_Isend(words, count, MPI_INT32_T, rank, DATA_TAG, MPI_COMM_WORLD, new_request());
}

void momentforge_receive(void *words, int count, int rank) {
  MPI_Irecv(words, count, MPI_INT32_T, rank, DATA_TAG, MPI_COMM_WORLD, new_request());
}

void momentforge_share_counts(const int *count, int *counts) {
  MPI_Iallgather(count, 1, MPI_INT, counts, 1, MPI_INT, MPI_COMM_WORLD, new_request());
}

void momentforge_share(const double *own, int count, double *all, const int *counts, const int *starts) {
  MPI_Iallgatherv(own, count, MPI_DOUBLE, all, counts, starts, MPI_DOUBLE, MPI_COMM_WORLD, new_request());
}

// Says whether everything that was started has finished.
int momentforge_test(void) {
  int done;
  MPI_Testall(pending, requests, &done, MPI_STATUSES_IGNORE);
  if (done) pending = 0;
  return done;
}

void momentforge_raise(const char *text, int length, int rank) {
  MPI_Request request;
  MPI_Isend(text, length, MPI_CHAR, rank, ALARM_TAG, MPI_COMM_WORLD, &request);
  MPI_Request_free(&request);
}

// Gives 0 once everything has finished, or else the length of an alarm. With `until_alarm`, only an alarm ends it.
int momentforge_wait(char *text, int room, int until_alarm) {
  for (long turn = 0; until_alarm || !momentforge_test(); turn++) {
    int raised, length;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, ALARM_TAG, MPI_COMM_WORLD, &raised, &status);
    if (raised) {
      MPI_Recv(text, room, MPI_CHAR, status.MPI_SOURCE, ALARM_TAG, MPI_COMM_WORLD, &status);
      MPI_Get_count(&status, MPI_CHAR, &length);
      return length;
    }
    // The rank that we wait for may need this core.
    if (turn > YIELDS) usleep(NAP_MICROSECONDS);
    else if (turn > SPINS) sched_yield();
  }
  return 0;
}

static void give_up(int signal_number) {
  (void)signal_number;
  _exit(exit_status);
}

// After a failure, messages may be left in flight, and an MPI may wait for them for ever.
void momentforge_leave(int status) {
  exit_status = status;
  if (status != 0) {
    signal(SIGALRM, give_up);
    alarm(PARTING_SECONDS);
  }
  MPI_Finalize();
}
