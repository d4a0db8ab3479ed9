# Usage: perl migrating.pl FILE CALL...
# Runs each call on a fresh copy of the file's first record, and prints the results as a JSON array.
use strict;
use warnings;
use JSON::PP;
use MARC::Batch;
use MARC::File::USMARC;

my ($path, @calls) = @ARGV;

# Records and fields in the shape that marchub gives them.
sub MARC::Record::TO_JSON { { leader => $_[0]->leader, fields => [ $_[0]->fields ] } }

sub MARC::Field::TO_JSON {
    my ($field) = @_;
    return { tag => $field->tag, value => $field->data } if $field->is_control_field;
    return {
        tag       => $field->tag,
        ind1      => "" . $field->indicator(1),
        ind2      => "" . $field->indicator(2),
        subfields => [ map { { code => $_->[0], value => $_->[1] } } $field->subfields ],
    };
}

sub truth { $_[0] ? JSON::PP::true : JSON::PP::false }

sub batch { MARC::Batch->new("USMARC", @_ ? @_ : $path) }

sub rest {
    my ($batch, $filter) = @_;
    my @records;
    while (my $record = $batch->next($filter)) { push @records, $record }
    return \@records;
}

my @results = map {
    my $batch  = batch();
    my $record = MARC::File::USMARC->in($path)->next;
    my $field  = $record->field("245");
    my $new    = MARC::Field->new("650", " ", "0", a => "Birds of prey.");
    my $result = eval $_;
    die "$_: $@" if $@;
    $result;
} @calls;
print JSON::PP->new->utf8->convert_blessed->encode(\@results);
