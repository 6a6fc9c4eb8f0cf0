/* SPDX-License-Identifier: MIT */

/* Prints what EDFlib reads in a file, with tabs between fields. Fails if EDFlib rejects it. */

#include <edflib.h>
#include <stdio.h>

static struct edf_hdr_struct header;

static void print_signal(int number)
{
	const struct edf_param_struct *signal = &header.signalparam[number];
	double rate = signal->smp_in_datarecord * (double)EDFLIB_TIME_DIMENSION /
		      (double)header.datarecord_duration;
	double value;
	int count;

	printf("signal\t%s\t%s\t%.17g\t", signal->label, signal->physdimension, rate);
	while (edfread_digital_samples(header.handle, number, 1, &count) == 1)
		printf("%d ", count);
	printf("\t");
	edfrewind(header.handle, number);
	while (edfread_physical_samples(header.handle, number, 1, &value) == 1)
		printf("%.12g ", value);
	printf("\n");
}

int main(int argc, char **argv)
{
	struct edf_annotation_struct note;

	if (argc != 2 || edfopen_file_readonly(argv[1], &header, EDFLIB_READ_ALL_ANNOTATIONS) < 0 ||
	    header.filetype != EDFLIB_FILETYPE_BDFPLUS) {
		printf("EDFlib's error is %d\n", header.filetype);
		return 1;
	}

	for (int i = 0; i < header.edfsignals; i++)
		print_signal(i);
	for (int i = 0; edf_get_annotation(header.handle, i, &note) == 0; i++)
		printf("note\t%lld\t%s\t%s\n", note.onset, note.duration, note.annotation);

	return edfclose_file(header.handle) != 0;
}
