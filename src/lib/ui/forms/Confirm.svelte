<!-- @component A button that first reveals a question, with or without JavaScript. It goes in a form, in a row that wraps. -->
<script lang="ts">
  interface Props {
    label: string;
    /** What it is about, for someone who does not see the row. */
    subject: string;
    question: string;
  }

  let { label, subject, question }: Props = $props();
</script>

<details class="open:basis-full">
  <summary aria-label="{label} {subject}" class="btn btn-small list-none [&::-webkit-details-marker]:hidden">
    {label}…
  </summary>
  <div class="mt-3 flex flex-wrap items-center justify-between gap-3 rounded-xl bg-sunken p-3 text-sm">
    <p class="min-w-0 grow basis-56 wrap-anywhere">{question}</p>
    <button class="btn btn-danger btn-small">Yes, {label.toLowerCase()}</button>
  </div>
</details>
