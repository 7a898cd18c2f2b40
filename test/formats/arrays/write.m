% Writes the array files beside this one, into the current folder. The system tests write them afresh.
A = [1 0 -2; 0 3 4];
b = [0.1; -2.5];
sparse_ = sparse(A);
single_ = single(A);
int8_ = int8(A);
mask = A ~= 0;
sparse_mask = sparse(mask);
complex_ = A * 1i;
cells = {A};
run.label = 'a';
run.inner.A = A;
names = {'A', 'b', 'sparse_', 'single_', 'int8_', 'mask', 'sparse_mask', 'complex_', 'cells', 'run'};
save('-v6', 'octave-6.mat', names{:});
save('-v7', 'octave-7.mat', names{:});
save('-v4', 'octave-4.mat', 'A', 'b', 'sparse_');
save('-binary', 'octave-binary.mat', 'A');
save('-hdf5', 'octave-hdf5.mat', 'A');
save_header_format_string('# Created by Octave');
save('-text', 'octave-text.mat', 'A');
save('-text', 'octave-text-two.mat', 'A', 'mask');
save('-text', 'octave-text-sparse.mat', 'sparse_');
save_header_format_string('');
save('-text', 'octave-text-bare-sparse.mat', 'sparse_');
older = struct('A', ones(3), 'run', struct('gone', 1));
for form = {'-v4', '-v6', '-v7', '-text'}
  save(form{1}, ['appended' form{1} '.mat'], '-struct', 'older', 'A');
  save('-append', form{1}, ['appended' form{1} '.mat'], 'A');
end
save('-v7', 'appended-struct.mat', '-struct', 'older', 'run');
save('-append', '-v7', 'appended-struct.mat', 'run');
