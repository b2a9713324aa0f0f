<!-- @component A file's first rows, with a select above each column that says, and corrects, what it becomes. -->
<script lang="ts">
  import { fieldLabel, NO_COLUMN, type ColumnChoice, type FileColumn } from '$lib/domain/transfer/columns';

  const ROLES = ['url', 'code', 'title'] as const;

  interface Props {
    columns: FileColumn[];
    choice: ColumnChoice;
    /** What the server has asked. It is answered by a select. */
    question?: string;
    onChange(choice: ColumnChoice): void;
  }
  let { columns, choice, question, onChange }: Props = $props();

  const roleOf = ({ fields }: FileColumn) => ROLES.find((role) => fields.includes(role));
  const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

  function choose(column: FileColumn, place: number, picked: string): void {
    const next = { ...choice };
    const before = roleOf(column);
    if (before) next[before] = before === 'url' ? undefined : NO_COLUMN;
    // A name that is a number would be taken before the column with that number.
    const isNamed = columns.some(({ name }) => name === String(place + 1));
    const role = ROLES.find((each) => each === picked);
    if (role) next[role] = isNamed ? column.name : String(place + 1);
    onChange(next);
  }
</script>

<section aria-labelledby="columns" class="card mt-6 p-4 sm:p-6">
  <h2 id="columns" class="font-semibold">{question ? 'Choose the columns' : 'Columns'}</h2>
  <p class="mt-1 text-sm wrap-anywhere text-muted">
    {question ?? 'This is how the file was understood. Correct it where it is wrong.'}
  </p>
  <div class="relative mt-3 overflow-x-auto">
    <table class="text-left text-sm">
      <thead>
        <tr>
          {#each columns as column, place (place)}
            {@const role = roleOf(column)}
            <th scope="col" class="p-1 pr-2 align-top font-medium">
              <select
                aria-label="Column {column.name}"
                class="input w-36 font-normal"
                value={role ?? ''}
                onchange={({ currentTarget }) => choose(column, place, currentTarget.value)}
              >
                <option value="" disabled={role === 'url'}>
                  {capital(fieldLabel((!role && column.fields[0]) || 'ignored'))}
                </option>
                {#each ROLES as each (each)}<option value={each}>{capital(fieldLabel(each))}</option>{/each}
              </select>
              <bdi class="mt-2 block max-w-56 truncate">{column.name}</bdi>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each columns[0]?.values.keys() ?? [] as row (row)}
          <tr class="border-t">
            {#each columns as { values, fields }, place (place)}
              <td class={['max-w-56 truncate p-1 pr-2', fields.length === 0 && 'text-muted']}>
                {values[row]}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if question && columns.some((column) => roleOf(column) === 'url')}
    <button class="btn mt-4" onclick={() => onChange({ ...choice, code: NO_COLUMN })}>
      Generate the codes
    </button>
  {/if}
</section>
